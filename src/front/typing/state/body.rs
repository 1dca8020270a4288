//! The nodes of the function that is being checked.

use index_vec::IndexVec;

use crate::base::ir::Symbol;
use crate::base::source::{Name, Span};
use crate::front::typing::tree::*;
use crate::front::typing::types::Type;

/// Outside functions, this holds the nodes of constant expressions until they are evaluated.
#[derive(Default)]
pub struct Body {
    pub locals: IndexVec<Local, Variable>,
    pub usage: IndexVec<Local, Usage>,
    pub statements: IndexVec<StatementId, Statement>,
    pub expressions: IndexVec<ExpressionId, Expression>,
    pub places: IndexVec<PlaceId, Place>,
}

#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub is_used: bool,
    pub is_register: bool,
}

/// A state of the body that can be returned to.
#[derive(Clone, Copy)]
pub struct Mark {
    locals: usize,
    expressions: usize,
    places: usize,
}

impl Body {
    pub fn local(&mut self, name: Option<Name>, type_: Type, alignment: u32, span: Span) -> Local {
        self.usage.push(Usage::default());
        self.locals.push(Variable { name, type_, alignment, span, address_taken: false })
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

    pub fn type_of(&self, expression: ExpressionId) -> Type {
        self.expressions[expression].type_
    }

    pub fn span_of(&self, expression: ExpressionId) -> Span {
        self.expressions[expression].span
    }

    /// The whole of which a place is a member, or the place itself.
    pub fn root(&self, mut place: PlaceId) -> &PlaceKind {
        while let PlaceKind::Member(whole, _) = self.places[place].kind {
            place = whole;
        }
        &self.places[place].kind
    }

    /// The function that a call names directly.
    pub fn direct_callee(&self, callee: ExpressionId) -> Option<Symbol> {
        let ExpressionKind::AddressOf(place) = self.expressions[callee].kind else { return None };
        if let PlaceKind::Static(symbol) = self.places[place].kind { Some(symbol) } else { None }
    }

    pub fn clear(&mut self) {
        self.rewind(Mark { locals: 0, expressions: 0, places: 0 });
        self.statements.clear();
    }

    /// Moves the nodes into vectors of just their size. The next function reuses the room here.
    pub fn take(&mut self) -> Body {
        self.usage.clear();
        Body {
            locals: self.locals.drain(..).collect(),
            usage: IndexVec::new(),
            statements: self.statements.drain(..).collect(),
            expressions: self.expressions.drain(..).collect(),
            places: self.places.drain(..).collect(),
        }
    }

    pub fn mark(&self) -> Mark {
        Mark {
            locals: self.locals.len(),
            expressions: self.expressions.len(),
            places: self.places.len(),
        }
    }

    /// Drops the nodes made since `mark`, to which nothing may refer any more.
    pub fn rewind(&mut self, mark: Mark) {
        self.locals.truncate(mark.locals);
        self.usage.truncate(mark.locals);
        self.expressions.truncate(mark.expressions);
        self.places.truncate(mark.places);
    }

    pub fn has_effects_since(&self, mark: Mark) -> bool {
        use ExpressionKind::{Assign, Call, Update};
        let made = &self.expressions.raw[mark.expressions..];
        made.iter().any(|expression| matches!(expression.kind, Assign(..) | Update(_) | Call(_)))
    }
}
