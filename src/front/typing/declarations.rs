//! Declarations, at file scope and in blocks.

use super::assembly;
use super::declarators::resolve::{self, Position};
use super::initializers::{self, storage};
use super::library::libc::predeclared_names;
use super::library::own_names;
use super::linkage::{self, Named};
use super::operations::values::check_value;
use super::operations::{calls, variable_arrays};
use super::state::{Binding, Checked, Context, Entity, Reach, State};
use super::tree::{self, ExpressionId, Local, StatementId, StatementKind};
use super::types::{Qualifiers, Type, composite};
use crate::base::ir::Symbol;
use crate::base::source::{Diagnostic, Span, Warning};
use crate::front::syntax::ast::{self, DeclarationKind, Identifier, Initializer};
use crate::front::syntax::token::Keyword::{
    Auto, AutoType, Constexpr, Extern, Register, Static, ThreadLocal, Typedef,
};

/// Declares the names, and adds to `statements` those that initialize locals.
pub fn check(cx: &mut Context, id: ast::DeclarationId, statements: &mut Vec<StatementId>) {
    let ast::Declaration { ref kind, span } = cx.ast.declarations[id];
    let (words, names) = match kind {
        DeclarationKind::Names(words, names) => (*words, names),
        DeclarationKind::StaticAssert(condition, message) => {
            return resolve::static_assert(cx, *condition, *message, span);
        }
    };
    let specified = resolve::specifiers(cx, words, names.is_empty());
    if names.is_empty() && specified.type_ != Type::INVALID {
        resolve::require_tag(cx, words, span);
        specified.refuse_function_words(cx);
        specified.allow_only(cx, &[Typedef, Extern, Static], "a declaration without a name");
    }
    for &ast::Declared { declarator, initializer, .. } in names {
        let ast::Declarator { name, label, .. } = cx.ast.declarators[declarator];
        let identifier = name.expect("a declaration names what it declares");
        let (specified, type_, _) =
            resolve::declared(cx, specified, declarator, Position::Elsewhere);
        let named = Named { identifier, type_, specified, label };
        if (Declaration { named, initializer, value: None, span }).check(cx, statements).is_err() {
            poison(cx, identifier);
        }
    }
}

/// Silences the uses of a name whose declaration is faulty.
pub fn poison(cx: &mut Context, identifier: Identifier) {
    if cx.bindings.get_in_this_scope(identifier.name).is_none() || cx.bindings.is_at_file_scope() {
        cx.bindings.declare(identifier.name, identifier.span, Binding::Invalid);
    }
}

/// Declares a function, with or without a body.
pub fn function(cx: &mut Context, named: &Named, state: State) -> Checked<Symbol> {
    let Named { identifier, mut specified, .. } = *named;
    specified.refuse_alignment(cx, "a function");
    if cx.bindings.is_at_file_scope() {
        specified.allow_only(cx, &[Extern, Static], "a function");
    } else if state == State::Defined || specified.is(Auto) {
        specified.allow_only(cx, &[Auto], "a nested function");
        return nested_function(cx, named, state);
    } else {
        specified.allow_only(cx, &[Extern], "a function that is declared in a block");
        specified.storage = None;
    }
    let spelling = cx.spelling(identifier.name);
    if cx.is_strict() && predeclared_names(cx.dialect).contains(&spelling) {
        return Err(
            cx.extension(identifier.span, &format!("redefining the predeclared `{spelling}`"))
        );
    }
    linkage::declare(cx, &Named { specified, ..*named }, state)
}

/// A nested function has no linkage. `auto int f(void);` declares one ahead of its definition.
fn nested_function(cx: &mut Context, named: &Named, state: State) -> Checked<Symbol> {
    let Identifier { name, span } = named.identifier;
    if let Some(Binding::Global(symbol)) =
        cx.bindings.get_in_this_scope(name).map(|found| found.meaning)
        && let entity @ Entity { reach: Reach::Block, state: State::Declared, .. } =
            &mut cx.globals.entities[symbol]
        && let Some(type_) = composite(&mut cx.types, entity.type_, named.type_)
    {
        (entity.type_, entity.state) = (type_, state);
        linkage::describe(cx, symbol, named);
        return Ok(symbol);
    }
    without_linkage(cx, named, Entity::new(Some(name), named.type_, span, Reach::Block, state))
}

fn without_linkage(cx: &mut Context, named: &Named, mut entity: Entity) -> Checked<Symbol> {
    entity.is_used = named.specified.attributes.may_be_unused;
    let symbol = cx.globals.add_numbered(cx.spelling(named.identifier.name), entity, &cx.types);
    linkage::describe(cx, symbol, named);
    cx.bind(named.identifier, Binding::Global(symbol)).map(|()| symbol)
}

struct Declaration {
    named: Named,
    initializer: Option<Initializer>,
    /// The initializer's value, if it has been checked to infer the type.
    value: Option<ExpressionId>,
    span: Span,
}

impl Declaration {
    fn check(mut self, cx: &mut Context, statements: &mut Vec<StatementId>) -> Checked<()> {
        let Named { identifier, specified, .. } = self.named;
        if cx.types.signature(resolve::valid(self.named.type_)?).is_some() && !specified.is(Typedef)
        {
            self.refuse_initializer(cx, "a function")?;
            return function(cx, &self.named, State::Declared).map(drop);
        }
        specified.refuse_function_words(cx);
        let is_automatic = !cx.bindings.is_at_file_scope()
            && !specified.is_constexpr
            && matches!(specified.storage, None | Some(Auto | Register));
        if specified.is_inferred && !specified.is(Typedef) {
            self.infer_type(cx, is_automatic)?;
        }
        if specified.is_constexpr {
            self.make_constant(cx)?;
        }
        variable_arrays::declare(cx, identifier, self.named.type_, statements);
        if is_automatic {
            return self.automatic(cx, statements);
        } else if let Some(function) = specified.attributes.cleanup {
            let message = "`cleanup` is ignored: only an automatic variable leaves its scope";
            cx.diagnostics.warn(Warning::Attributes, function.span, message);
        }
        match specified.storage {
            Some(Typedef) => self.typedef(cx),
            _ if cx.bindings.is_at_file_scope() => self.global(cx),
            Some(Extern) => {
                self.refuse_initializer(cx, "an `extern` variable in a block")?;
                self.global(cx)
            }
            _ => self.static_local(cx),
        }
    }

    fn infer_type(&mut self, cx: &mut Context, is_automatic: bool) -> Checked<()> {
        let Named { identifier, type_, specified, .. } = self.named;
        let Some(Initializer::Expression(written)) =
            self.initializer.filter(|_| type_ == specified.type_)
        else {
            let message =
                "a type is inferred only for a plain name with an expression to initialize it";
            return Err(cx.error(identifier.span, message));
        };
        let inferred = if is_automatic {
            let value = check_value(cx, written)?;
            cx.body.type_of(*self.value.insert(value))
        } else {
            cx.unevaluated(|cx| check_value(cx, written).map(|value| cx.body.type_of(value)))?
        };
        self.named.type_ = cx.types.qualify(inferred, cx.types.qualifiers(type_));
        Ok(())
    }

    /// A `constexpr` object is a static `const` one, in a block too.
    fn make_constant(&mut self, cx: &mut Context) -> Checked<()> {
        let Named { identifier, type_, specified, .. } = &mut self.named;
        specified.allow_only(
            cx,
            &[Constexpr, AutoType, Static, Auto, Register],
            "a `constexpr` object",
        );
        specified.storage = Some(Static);
        *type_ = cx.types.qualify(*type_, Qualifiers::CONST);
        match self.initializer {
            Some(_) => Ok(()),
            None => Err(cx.error(identifier.span, "a `constexpr` object needs an initializer")),
        }
    }

    fn refuse_initializer(&self, cx: &mut Context, what: &str) -> Checked<()> {
        let Some(initializer) = self.initializer else { return Ok(()) };
        Err(cx.error(
            cx.ast.initializer_span(initializer),
            format!("{what} cannot have an initializer"),
        ))
    }

    /// An array may leave its length to its initializer.
    fn require_size(&self, cx: &mut Context) -> Checked<()> {
        let Named { identifier, type_, .. } = self.named;
        if cx.types.is_complete(type_)
            || self.initializer.is_some() && cx.types.element(type_).is_some()
        {
            return Ok(());
        }
        cx.require_complete(type_, identifier.span, &format!("`{}`", cx.spelling(identifier.name)))
    }

    fn refuse_variable_size(&self, cx: &mut Context) -> Checked<()> {
        match cx.types.has_variable_size(self.named.type_) {
            true => Err(cx.error(
                self.named.identifier.span,
                "only an automatic array can have a variable length",
            )),
            false => Ok(()),
        }
    }

    fn typedef(&self, cx: &mut Context) -> Checked<()> {
        let Named { identifier, type_, ref specified, .. } = self.named;
        self.refuse_initializer(cx, "a `typedef`")?;
        specified.refuse_alignment(cx, "a `typedef`");
        specified.allow_only(cx, &[Typedef], "a `typedef`");
        let type_ = specified.attributes.mark_type(cx, type_);
        match cx.bindings.get_in_this_scope(identifier.name).map(|declared| declared.meaning) {
            // A repetition may differ in `aligned`, which can then only raise the alignment.
            Some(Binding::Typedef(earlier))
                if cx.types.are_same_but_for_alignment(earlier, type_) =>
            {
                if specified.attributes.alignment > cx.types.alignment(earlier) {
                    cx.bindings.declare(identifier.name, identifier.span, Binding::Typedef(type_));
                }
                Ok(())
            }
            _ => own_names::bind(cx, identifier, Binding::Typedef(type_)),
        }
    }

    fn global(&self, cx: &mut Context) -> Checked<()> {
        let specified = &self.named.specified;
        if let Some(register) = self.named.label.filter(|_| specified.is(Register)) {
            let error =
                Diagnostic::error(register.span, "a global register variable is not supported");
            return Err(cx.report(error.with_help("read the register with an `asm` statement")));
        }
        let allowed = [Extern, Static, ThreadLocal, Constexpr, AutoType];
        specified.allow_only(cx, &allowed, "a variable outside a function");
        self.refuse_variable_size(cx)?;
        let state = match self.initializer {
            Some(_) => self.require_size(cx).map(|()| State::Defined)?,
            None if specified.is(Extern) || specified.attributes.alias.is_some() => State::Declared,
            None => State::Tentative,
        };
        let symbol = linkage::declare(cx, &self.named, state)?;
        self.initialize_static(cx, symbol)
    }

    fn static_local(&self, cx: &mut Context) -> Checked<()> {
        self.require_size(cx)?;
        self.refuse_variable_size(cx)?;
        let Identifier { name, span } = self.named.identifier;
        let entity = Entity::new(Some(name), self.named.type_, span, Reach::Block, State::Defined);
        let symbol = without_linkage(cx, &self.named, entity)?;
        self.initialize_static(cx, symbol)
    }

    fn initialize_static(&self, cx: &mut Context, symbol: Symbol) -> Checked<()> {
        let Some(initializer) = self.initializer else { return Ok(()) };
        let mark = cx.body.mark();
        // Its own initializer cannot read it as a constant.
        cx.globals.entities[symbol].state = State::Declared;
        let checked =
            initializers::check_variable(cx, cx.globals.entities[symbol].type_, initializer);
        cx.globals.entities[symbol].state = State::Defined;
        cx.body.rewind(mark);
        let (type_, size, parts) = checked.inspect_err(|_| self.poison_if_unsized(cx))?;
        cx.globals.entities[symbol].type_ = type_;
        let object = cx.globals.object(symbol);
        (object.size, object.pieces) = (size, storage::pieces(parts));
        if self.named.specified.is_constexpr {
            cx.constexpr_objects.insert(symbol);
        }
        Ok(())
    }

    fn automatic(&self, cx: &mut Context, statements: &mut Vec<StatementId>) -> Checked<()> {
        let Named { identifier, type_, ref specified, label } = self.named;
        self.require_size(cx)?;
        self.refuse_static_words(cx);
        let alignment =
            specified.requested_alignment(cx, type_).max(linkage::variable_alignment(cx, type_));
        let local = if cx.types.has_variable_size(type_) {
            self.refuse_initializer(cx, "a variable-length array")?;
            variable_arrays::allocate(cx, identifier, type_, alignment, statements)
        } else {
            cx.body.local(Some(identifier.name), type_, alignment, identifier.span)
        };
        let register = label
            .filter(|_| specified.is(Register))
            .and_then(|name| assembly::variable_register(cx, name).ok());
        let usage = &mut cx.body.usage[local];
        (usage.is_register, usage.register) = (specified.is(Register), register);
        usage.is_used = specified.attributes.may_be_unused;
        cx.bind(identifier, Binding::Local(local))?;
        if let Some(initializer) = self.initialize_local(cx, local)? {
            statements.push(
                cx.body.statement(StatementKind::Initialize(Box::new(initializer)), self.span),
            );
        }
        specified
            .attributes
            .cleanup
            .map_or(Ok(()), |function| calls::add_cleanup(cx, identifier, function))
    }

    /// Refuses what makes no sense for an automatic variable.
    fn refuse_static_words(&self, cx: &mut Context) {
        let Named { identifier, ref specified, label, .. } = self.named;
        let attributes = &specified.attributes;
        if specified.is_thread_local {
            cx.error(
                specified.span,
                "a `_Thread_local` variable in a block must be `static` or `extern`",
            );
        } else if specified.is(Register) {
            specified.refuse_alignment(cx, "a `register` variable");
        } else if label.or(attributes.section).or(attributes.alias).is_some() || attributes.is_weak
        {
            let message = "an automatic variable has no symbol to name, place or make weak";
            cx.error(identifier.span, message);
        }
    }

    fn initialize_local(
        &self,
        cx: &mut Context,
        local: Local,
    ) -> Checked<Option<tree::Initializer>> {
        if let Some(value) = self.value {
            let parts = vec![tree::InitializerPart { offset: 0, bits: None, value }];
            return Ok(Some(tree::Initializer { local, parts }));
        }
        let Some(initializer) = self.initializer else { return Ok(None) };
        let checked = initializers::check(cx, self.named.type_, initializer, false);
        let (type_, parts) = checked.inspect_err(|_| self.poison_if_unsized(cx))?;
        let alignment = linkage::variable_alignment(cx, type_);
        let variable = &mut cx.body.locals[local];
        (variable.type_, variable.alignment) = (type_, variable.alignment.max(alignment));
        Ok(Some(storage::local_initializer(cx, local, parts)))
    }

    /// An array whose faulty initializer was to give its length cannot be used.
    fn poison_if_unsized(&self, cx: &mut Context) {
        let Named { identifier, type_, .. } = self.named;
        if !cx.types.is_complete(type_) {
            cx.bindings.declare(identifier.name, identifier.span, Binding::Invalid);
        }
    }
}
