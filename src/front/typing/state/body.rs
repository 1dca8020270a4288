//! The nodes of the function that is being checked.

use index_vec::IndexVec;

use super::control::Control;
use crate::base::ir::{Intrinsic, Symbol};
use crate::base::machine::assembly::Register;
use crate::base::source::{Name, Span};
use crate::front::typing::debug_info::{Declaration, Scope, ScopeId};
use crate::front::typing::tree::*;
use crate::front::typing::types::{Bits, Type, Types};

/// Outside functions, this holds the nodes of constant expressions until they are evaluated.
#[derive(Default)]
pub struct Body {
    pub locals: IndexVec<Local, Variable>,
    pub usage: IndexVec<Local, Usage>,
    pub statements: IndexVec<StatementId, Statement>,
    pub expressions: IndexVec<ExpressionId, Expression>,
    pub places: IndexVec<PlaceId, Place>,
    pub control: Control,
    /// What must run before the types just read can be used: the stores of their arrays' lengths.
    pub pending_lengths: Vec<ExpressionId>,
    pub blocks_opened: u32,
    /// Under `-g`, the blocks so far, and the innermost that is open.
    pub scopes: IndexVec<ScopeId, Scope>,
    pub open_scope: Option<ScopeId>,
}

#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub is_used: bool,
    pub is_register: bool,
    /// The register of `register int x asm("rdi")`, which holds it as an operand of `asm`.
    pub register: Option<Register>,
    /// It points to the variable-length array that its name stands for.
    pub is_indirect: bool,
    /// It is a parameter that is written as an array, and so is a pointer.
    pub is_array_parameter: bool,
}

/// A state of the body that can be returned to.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    locals: usize,
    expressions: usize,
    places: usize,
    statements: usize,
    gotos: usize,
    pending_lengths: usize,
    scopes: usize,
}

impl Body {
    pub fn local(&mut self, name: Option<Name>, type_: Type, alignment: u32, span: Span) -> Local {
        self.usage.push(Usage::default());
        self.locals.push(Variable {
            name,
            type_,
            alignment,
            span,
            address_taken: false,
            blocks: 0..u32::MAX,
        })
    }

    pub fn declaration(&self, local: Local) -> Declaration {
        let Variable { name, type_, span, .. } = self.locals[local];
        Declaration { name, position: span.start, type_ }
    }

    pub fn statement(&mut self, kind: StatementKind, span: Span) -> StatementId {
        self.statements.push(Statement { kind, span })
    }

    pub fn expression(&mut self, kind: ExpressionKind, type_: Type, span: Span) -> ExpressionId {
        self.expressions.push(Expression { kind, type_, span })
    }

    pub fn integer(&mut self, value: i64, type_: Type, span: Span) -> ExpressionId {
        self.expression(ExpressionKind::Integer(value), type_, span)
    }

    pub fn place(&mut self, kind: PlaceKind, type_: Type, span: Span) -> PlaceId {
        self.places.push(Place { kind, type_, span })
    }

    /// Reads an unqualified place.
    pub fn read(&mut self, kind: PlaceKind, type_: Type, span: Span) -> ExpressionId {
        let place = self.place(kind, type_, span);
        self.expression(ExpressionKind::Read(place), type_, span)
    }

    /// Evaluates `effects` in turn, and then yields `value`.
    pub fn sequence(&mut self, effects: &[ExpressionId], value: ExpressionId) -> ExpressionId {
        let (type_, span) = (self.type_of(value), self.span_of(value));
        effects.iter().rfold(value, |rest, &effect| {
            self.expression(ExpressionKind::Comma(effect, rest), type_, span)
        })
    }

    pub fn evaluate(&mut self, expression: ExpressionId) -> StatementId {
        self.statement(StatementKind::Evaluate(expression), self.span_of(expression))
    }

    pub fn block(&mut self, items: impl Into<Box<[StatementId]>>, span: Span) -> StatementId {
        self.statement(StatementKind::Block(items.into()), span)
    }

    /// An intrinsic with at most one result, whose type is `type_`.
    pub fn intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        arguments: &[ExpressionId],
        type_: Type,
        span: Span,
    ) -> ExpressionId {
        let call =
            IntrinsicCall { intrinsic, arguments: arguments.into(), receivers: Box::new([]) };
        self.expression(ExpressionKind::Intrinsic(Box::new(call)), type_, span)
    }

    pub fn type_of(&self, expression: ExpressionId) -> Type {
        self.expressions[expression].type_
    }

    pub fn span_of(&self, expression: ExpressionId) -> Span {
        self.expressions[expression].span
    }

    /// The whole of which a place is a member, or the place itself.
    pub fn root(&self, mut place: PlaceId) -> &PlaceKind {
        while let PlaceKind::Member(whole, _) | PlaceKind::Part(whole, _) = self.places[place].kind
        {
            place = whole;
        }
        &self.places[place].kind
    }

    /// The bits that a place takes, if it is a bit-field.
    pub fn bits(&self, place: PlaceId, types: &Types) -> Option<Bits> {
        let PlaceKind::Member(_, field) = self.places[place].kind else { return None };
        types.field(field).bits
    }

    /// The function that a call names directly.
    pub fn direct_callee(&self, callee: ExpressionId) -> Option<Symbol> {
        let ExpressionKind::AddressOf(place) = self.expressions[callee].kind else { return None };
        if let PlaceKind::Static(symbol) = self.places[place].kind { Some(symbol) } else { None }
    }

    pub fn clear(&mut self) {
        self.rewind(Mark::default());
        self.control = Control::default();
    }

    /// Moves the nodes into vectors of just their size. The next function reuses the room here.
    pub fn take(&mut self) -> Body {
        self.usage.clear();
        Body {
            locals: self.locals.drain(..).collect(),
            statements: self.statements.drain(..).collect(),
            expressions: self.expressions.drain(..).collect(),
            places: self.places.drain(..).collect(),
            ..Body::default()
        }
    }

    pub fn mark(&self) -> Mark {
        Mark {
            locals: self.locals.len(),
            expressions: self.expressions.len(),
            places: self.places.len(),
            statements: self.statements.len(),
            gotos: self.control.gotos.len(),
            pending_lengths: self.pending_lengths.len(),
            scopes: self.scopes.len(),
        }
    }

    /// Drops the nodes made since `mark`, to which nothing may refer any more.
    pub fn rewind(&mut self, mark: Mark) {
        self.locals.truncate(mark.locals);
        self.usage.truncate(mark.locals);
        self.expressions.truncate(mark.expressions);
        self.places.truncate(mark.places);
        self.statements.truncate(mark.statements);
        self.control.gotos.truncate(mark.gotos);
        self.pending_lengths.truncate(mark.pending_lengths);
        self.scopes.truncate(mark.scopes);
    }
}
