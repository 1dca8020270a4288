//! Declarations, at file scope and in blocks.

use super::declarators::resolve::{self, Position};
use super::declarators::specifiers::Specified;
use super::initializers::storage;
use super::library::libc::predeclared_names;
use super::state::{Binding, Checked, Context, Entity, Reach, State};
use super::tree::{StatementId, StatementKind};
use super::types::Type;
use super::{initializers, linkage};
use crate::base::ir::Symbol;
use crate::base::source::Span;
use crate::front::syntax::ast::{self, DeclarationKind, Identifier, Initializer};
use crate::front::syntax::token::Keyword::{Auto, Extern, Register, Static, Typedef};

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
    for declared in names {
        let declarator = &cx.ast.declarators[declared.declarator];
        let identifier = declarator.name.expect("a declaration names what it declares");
        let (type_, _) =
            resolve::declarator(cx, specified.type_, declared.declarator, Position::Elsewhere);
        let specified = specified.with(&declarator.attributes);
        let one = Declaration {
            identifier,
            type_,
            specified: &specified,
            initializer: declared.initializer,
            span,
        };
        match one.check(cx) {
            Ok(statement) => statements.extend(statement),
            Err(_) => poison(cx, identifier),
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
pub fn function(
    cx: &mut Context,
    identifier: Identifier,
    type_: Type,
    specified: &Specified,
    state: State,
) -> Checked<Symbol> {
    match cx.bindings.is_at_file_scope() {
        true => specified.allow_only(cx, &[Extern, Static], "a function"),
        false => specified.allow_only(cx, &[Extern], "a function that is declared in a block"),
    }
    specified.refuse_alignment(cx, "a function");
    let spelling = cx.spelling(identifier.name);
    if cx.is_strict() && predeclared_names(cx.dialect).contains(&spelling) {
        return Err(
            cx.extension(identifier.span, &format!("redefining the predeclared `{spelling}`"))
        );
    }
    let is_misplaced = specified.is(Static) && !cx.bindings.is_at_file_scope();
    let specified =
        Specified { storage: specified.storage.filter(|_| !is_misplaced), ..*specified };
    linkage::declare(cx, identifier, type_, &specified, state)
}

/// The declaration of one name.
struct Declaration<'a> {
    identifier: Identifier,
    type_: Type,
    specified: &'a Specified,
    initializer: Option<Initializer>,
    span: Span,
}

impl Declaration<'_> {
    fn check(&self, cx: &mut Context) -> Checked<Option<StatementId>> {
        resolve::valid(self.type_)?;
        if cx.types.signature(self.type_).is_some() && !self.specified.is(Typedef) {
            self.refuse_initializer(cx, "a function")?;
            return function(cx, self.identifier, self.type_, self.specified, State::Declared)
                .map(|_| None);
        }
        self.specified.refuse_function_words(cx);
        match self.specified.storage {
            Some(Typedef) => self.typedef(cx),
            _ if cx.bindings.is_at_file_scope() => self.global(cx),
            Some(Extern) => {
                self.refuse_initializer(cx, "an `extern` variable in a block")?;
                self.global(cx)
            }
            Some(Static) => self.static_local(cx),
            _ => return self.local(cx),
        }
        .map(|()| None)
    }

    fn refuse_initializer(&self, cx: &mut Context, what: &str) -> Checked<()> {
        self.initializer.map_or(Ok(()), |initializer| {
            Err(cx.error(
                cx.ast.initializer_span(initializer),
                format!("{what} cannot have an initializer"),
            ))
        })
    }

    /// An array may leave its length to its initializer.
    fn require_size(&self, cx: &mut Context) -> Checked<()> {
        if cx.types.is_complete(self.type_)
            || self.initializer.is_some() && cx.types.element(self.type_).is_some()
        {
            return Ok(());
        }
        let subject = format!("`{}`", cx.spelling(self.identifier.name));
        cx.require_complete(self.type_, self.identifier.span, &subject)
    }

    fn typedef(&self, cx: &mut Context) -> Checked<()> {
        self.refuse_initializer(cx, "a `typedef`")?;
        self.specified.refuse_alignment(cx, "a `typedef`");
        match cx.bindings.get_in_this_scope(self.identifier.name).map(|declared| declared.meaning) {
            Some(Binding::Typedef(same)) if same == self.type_ => Ok(()),
            _ => cx.bind(self.identifier, Binding::Typedef(self.type_)),
        }
    }

    fn global(&self, cx: &mut Context) -> Checked<()> {
        if matches!(self.specified.storage, Some(Auto | Register)) {
            self.specified.allow_only(cx, &[], "a variable outside a function");
        }
        let state = match self.initializer {
            Some(_) => self.require_size(cx).map(|()| State::Defined)?,
            None if self.specified.is(Extern) => State::Declared,
            None => State::Tentative,
        };
        let symbol = linkage::declare(cx, self.identifier, self.type_, self.specified, state)?;
        self.initialize_static(cx, symbol)
    }

    fn static_local(&self, cx: &mut Context) -> Checked<()> {
        self.require_size(cx)?;
        let Identifier { name, span } = self.identifier;
        let mut entity = Entity::new(Some(name), self.type_, span, Reach::Block, State::Defined);
        entity.is_used = self.specified.attributes.may_be_unused;
        let symbol = cx.globals.add_numbered(cx.spelling(name), entity, &cx.types);
        cx.bind(self.identifier, Binding::Global(symbol))?;
        self.initialize_static(cx, symbol)
    }

    fn initialize_static(&self, cx: &mut Context, symbol: Symbol) -> Checked<()> {
        let alignment = self.specified.alignment_for(cx, self.type_);
        let object = cx.globals.object(symbol);
        object.alignment = object.alignment.max(alignment);
        let Some(initializer) = self.initializer else { return Ok(()) };
        let mark = cx.body.mark();
        // Its own initializer cannot read it as a constant.
        cx.globals.entities[symbol].state = State::Declared;
        let checked = initializers::check(cx, cx.globals.entities[symbol].type_, initializer, true);
        cx.globals.entities[symbol].state = State::Defined;
        cx.body.rewind(mark);
        let (type_, parts) = checked.inspect_err(|_| self.poison_if_unsized(cx))?;
        cx.globals.entities[symbol].type_ = type_;
        cx.globals.object(symbol).pieces = storage::pieces(parts);
        Ok(())
    }

    fn local(&self, cx: &mut Context) -> Checked<Option<StatementId>> {
        self.require_size(cx)?;
        if self.specified.is(Register) {
            self.specified.refuse_alignment(cx, "a `register` variable");
        }
        let Identifier { name, span } = self.identifier;
        let alignment = self
            .specified
            .alignment_for(cx, self.type_)
            .max(linkage::variable_alignment(cx, self.type_));
        let local = cx.body.local(Some(name), self.type_, alignment, span);
        cx.body.usage[local].is_register = self.specified.is(Register);
        cx.body.usage[local].is_used = self.specified.attributes.may_be_unused;
        cx.bind(self.identifier, Binding::Local(local))?;
        let Some(initializer) = self.initializer else { return Ok(None) };
        let checked = initializers::check(cx, self.type_, initializer, false);
        let (type_, parts) = checked.inspect_err(|_| self.poison_if_unsized(cx))?;
        cx.body.locals[local].alignment = alignment.max(linkage::variable_alignment(cx, type_));
        cx.body.locals[local].type_ = type_;
        let initializer = storage::local_initializer(cx, local, parts);
        Ok(Some(cx.body.statement(StatementKind::Initialize(Box::new(initializer)), self.span)))
    }

    /// An array whose faulty initializer was to give its length cannot be used.
    fn poison_if_unsized(&self, cx: &mut Context) {
        if !cx.types.is_complete(self.type_) {
            cx.bindings.declare(self.identifier.name, self.identifier.span, Binding::Invalid);
        }
    }
}
