//! The state that every part of the checker shares, and the way errors travel.

use rustc_hash::{FxHashMap, FxHashSet};

use super::body::Body;
use super::globals::{Entity, Globals, Reach, State};
use super::scope::{Binding, Declared, Scoped, Tag};
use crate::base::ir::Symbol;
use crate::base::source::{Diagnostic, Diagnostics, Dialect, Name, Names, Sources, Span, Warning};
use crate::front::language::Language;
use crate::front::syntax::ast::{self, Ast, Identifier};
use crate::front::typing::debug_info::{DebugInfo, Declaration, Scope, Variable};
use crate::front::typing::tree::{ExpressionId, ExpressionKind, PlaceId, PlaceKind};
use crate::front::typing::types::{LARGEST_OBJECT, Signature, Type, Types, spell};

/// An error whose message has been given. Whatever depends on the faulty part stays silent.
#[derive(Clone, Copy, Debug)]
pub struct Reported;

pub type Checked<T> = Result<T, Reported>;

/// An expression before it is used: a place is read, or decays, only if its value is needed.
#[derive(Clone, Copy)]
pub enum Operand {
    Value(ExpressionId),
    Place(PlaceId),
}

/// Whether the expression that is being checked will run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evaluation {
    Live,
    /// It stays in the tree, under a condition that never holds.
    Dead,
    /// It is dropped once its type or its constant value is known.
    Never,
}

pub struct Context<'a> {
    pub ast: &'a Ast,
    pub names: &'a Names,
    pub sources: &'a Sources,
    pub dialect: Dialect,
    pub language: &'a Language,
    pub diagnostics: &'a mut Diagnostics,
    pub error_count: usize,
    pub types: Types,
    pub bindings: Scoped<Binding>,
    pub tags: Scoped<Tag>,
    pub globals: Globals,
    pub body: Body,
    /// Only under `-g`.
    pub debug_info: Option<DebugInfo>,
    pub function_name: Option<Name>,
    /// The undeclared names that this function has been told of.
    pub undeclared: FxHashSet<Name>,
    /// The static objects declared `constexpr`, which any constant expression may read.
    pub constexpr_objects: FxHashSet<Symbol>,
    /// The library functions that typing calls of its own accord, by label.
    pub support_functions: FxHashMap<&'a str, Symbol>,
    /// Whether an `asm` has lacked a constant operand. `__builtin_constant_p` may be what guards
    /// it, and so must no longer turn true after inlining.
    pub has_unmet_constraint: bool,
    pub evaluation: Evaluation,
    /// Expressions hold types and initializers, which hold expressions. Those parts reach the
    /// walk over expressions through this, and so need not know it.
    pub check_expression: fn(&mut Context, ast::ExpressionId) -> Checked<Operand>,
    /// Likewise, functions hold statements, which hold nested functions.
    pub define_nested: fn(&mut Context, &ast::Function),
}

impl<'a> Context<'a> {
    pub fn is_strict(&self) -> bool {
        self.dialect == Dialect::MiniC
    }

    pub fn spelling(&self, name: Name) -> &'a str {
        self.names.spelling(name)
    }

    /// A type in backticks, for a message.
    pub fn quote(&self, type_: Type) -> String {
        format!("`{}`", spell(&self.types, self.names, type_))
    }

    pub fn report(&mut self, diagnostic: Diagnostic) -> Reported {
        self.error_count += 1;
        self.diagnostics.report(diagnostic);
        Reported
    }

    /// Counts an error that an earlier message explains.
    pub fn echo(&mut self) -> Reported {
        self.error_count += 1;
        Reported
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>) -> Reported {
        self.report(Diagnostic::error(span, message))
    }

    /// Warns of a likely mistake, and says how to mend it.
    pub fn advise(
        &mut self,
        warning: Warning,
        span: Span,
        message: impl Into<String>,
        help: impl Into<String>,
    ) {
        self.diagnostics.report(Diagnostic::warning(warning, span, message).with_help(help));
    }

    /// Whether a broken constraint that gcc only warns of is a warning here too.
    pub fn is_lenient(&self) -> bool {
        (self.language.is_permissive || self.language.follows_gcc) && !self.is_strict()
    }

    /// Reports such a constraint: as this warning if the checker is lenient, else as an error.
    pub fn violation(
        &mut self,
        warning: Warning,
        span: Span,
        message: impl Into<String>,
    ) -> Checked<()> {
        if !self.is_lenient() {
            return Err(self.error(span, message));
        }
        self.diagnostics.warn(warning, span, message);
        Ok(())
    }

    /// `feature` ends in its verb, as in "vectors are".
    pub fn unsupported(&mut self, span: Span, feature: &str) -> Reported {
        self.error(span, format!("{feature} not supported"))
    }

    /// Refuses what C allows and strict mini-C does not.
    pub fn extension(&mut self, span: Span, feature: &str) -> Reported {
        let error = Diagnostic::error(span, format!("{feature} is not part of mini-C"));
        self.report(error.with_help(Dialect::EXTENSION_HELP))
    }

    pub fn too_large(&mut self, span: Span) -> Reported {
        let message =
            format!("an object cannot be larger than the limit of {LARGEST_OBJECT} bytes");
        self.error(span, message)
    }

    pub fn redefinition(&mut self, what: &str, span: Span, previous: Span) -> Reported {
        let error = Diagnostic::error(span, format!("{what} is already defined"));
        self.report(error.with_note(previous, "the first definition is here"))
    }

    /// Gives a meaning to a name that may have only one in this scope.
    pub fn bind(&mut self, Identifier { name, span }: Identifier, binding: Binding) -> Checked<()> {
        let previous = self.bindings.get_in_this_scope(name);
        if let Some(previous) =
            previous.filter(|previous| !matches!(previous.meaning, Binding::Invalid))
        {
            self.bindings.declare(name, previous.span, Binding::Invalid);
            return Err(self.redefinition(
                &format!("`{}`", self.spelling(name)),
                span,
                previous.span,
            ));
        }
        self.bindings.declare(name, span, binding);
        Ok(())
    }

    /// The address of a library function, whether or not the file declares it.
    pub fn support_function(
        &mut self,
        label: &'a str,
        signature: Signature,
        span: Span,
    ) -> ExpressionId {
        let type_ = self.types.function(signature);
        let symbol = *self.support_functions.entry(label).or_insert_with(|| {
            let entity = Entity::new(None, type_, span, Reach::Program, State::Declared);
            self.globals.add(
                label,
                Entity { is_used: true, has_chosen_label: true, ..entity },
                &self.types,
            )
        });
        let function = self.body.place(PlaceKind::Static(symbol), type_, span);
        self.body.expression(
            ExpressionKind::AddressOf(function),
            self.types.pointer_to(type_),
            span,
        )
    }

    pub fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.bindings.enter();
        self.tags.enter();
        let result = inside(self);
        self.bindings.leave();
        self.tags.leave();
        result
    }

    /// A scope that may declare variables, which a debugger is told of.
    pub fn in_block<T>(&mut self, span: Span, inside: impl FnOnce(&mut Self) -> T) -> T {
        let (parent, number) = (self.body.open_scope, self.body.blocks_opened);
        self.body.blocks_opened += 1;
        if self.debug_info.is_some() {
            let scope = Scope { span, parent, variables: Vec::new() };
            self.body.open_scope = Some(self.body.scopes.push(scope));
        }
        self.scoped(|cx| {
            let result = inside(cx);
            for (_, declared) in cx.bindings.innermost() {
                if let Binding::Local(local) = declared.meaning {
                    cx.body.locals[local].blocks = number..cx.body.blocks_opened;
                }
            }
            if let Some(scope) = std::mem::replace(&mut cx.body.open_scope, parent) {
                let variables = cx.bindings.innermost().filter_map(|(_, found)| cx.variable(found));
                cx.body.scopes[scope].variables = variables.collect();
            }
            result
        })
    }

    fn variable(&self, declared: Declared<Binding>) -> Option<Variable> {
        match declared.meaning {
            Binding::Local(local) if self.body.usage[local].is_indirect => {
                let pointer = self.body.declaration(local);
                let type_ = self.types.pointee(pointer.type_)?;
                Some(Variable::Indirect(local, Declaration { type_, ..pointer }))
            }
            Binding::Local(local) => Some(Variable::Local(local, self.body.declaration(local))),
            Binding::Global(symbol) => Some(Variable::Static(symbol)),
            Binding::Enumerator(..) | Binding::Typedef(_) | Binding::Invalid => None,
        }
    }

    pub fn evaluating<T>(&mut self, how: Evaluation, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.evaluation;
        self.evaluation = outer.max(how);
        let result = inside(self);
        self.evaluation = outer;
        result
    }

    /// Checks expressions only to learn something about them, and drops their nodes.
    pub fn unevaluated<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.body.mark();
        let result = self.evaluating(Evaluation::Never, inside);
        self.body.rewind(mark);
        result
    }

    /// Requires a type whose size is known. `subject` says what has that type.
    pub fn require_complete(&mut self, type_: Type, span: Span, subject: &str) -> Checked<()> {
        if self.types.is_complete(type_) {
            return Ok(());
        } else if type_ == Type::INVALID || self.diagnostics.should_stop() {
            return Err(self.echo());
        }
        let kind = if self.types.signature(type_).is_some() { "function" } else { "incomplete" };
        let message = format!("{subject} has the {kind} type {}", self.quote(type_));
        let tag = self.types.as_record(type_).and_then(|record| self.types.record(record).tag);
        let near = tag.and_then(|tag| self.nearest_defined_tag(tag));
        Err(self.report(Diagnostic::error(span, message).with_suggestion(near)))
    }

    pub fn nearest_defined_tag(&self, tag: Name) -> Option<&'a str> {
        let is_defined =
            |&name: &Name| self.tags.get(name).is_some_and(|tag| tag.meaning.is_defined);
        let defined = self.tags.names().filter(is_defined).map(|name| self.spelling(name));
        crate::base::source::nearest(self.spelling(tag), defined)
    }
}
