//! Locals that the compiler adds, so that a value is computed once and used several times.

use crate::base::source::Span;
use crate::front::typing::state::Context;
use crate::front::typing::tree::{ExpressionId, ExpressionKind, Local, PlaceId, PlaceKind};
use crate::front::typing::types::Type;

/// Each use makes new nodes, since a conversion may change a node in place.
#[derive(Clone, Copy)]
pub struct Temporary {
    pub local: Local,
    type_: Type,
    span: Span,
}

impl Temporary {
    pub fn new(cx: &mut Context, type_: Type, span: Span) -> Temporary {
        let type_ = cx.types.unqualified(type_);
        let local = cx.body.local(None, type_, cx.types.alignment(type_), span);
        Temporary { local, type_, span }
    }

    /// A temporary for a value. The store that fills it is added to `effects`, which
    /// `Body::sequence` can then put before the uses.
    pub fn holding(
        cx: &mut Context,
        value: ExpressionId,
        effects: &mut Vec<ExpressionId>,
    ) -> Temporary {
        let temporary = Temporary::new(cx, cx.body.type_of(value), cx.body.span_of(value));
        effects.push(temporary.assign(cx, value));
        temporary
    }

    pub fn place(self, cx: &mut Context) -> PlaceId {
        cx.body.place(PlaceKind::Local(self.local), self.type_, self.span)
    }

    pub fn read(self, cx: &mut Context) -> ExpressionId {
        cx.body.read(PlaceKind::Local(self.local), self.type_, self.span)
    }

    /// The value has the temporary's type.
    pub fn assign(self, cx: &mut Context, value: ExpressionId) -> ExpressionId {
        let place = self.place(cx);
        cx.body.expression(ExpressionKind::Assign(place, value), self.type_, self.span)
    }

    pub fn address(self, cx: &mut Context) -> ExpressionId {
        cx.body.locals[self.local].address_taken = true;
        let (place, pointer) = (self.place(cx), cx.types.pointer_to(self.type_));
        cx.body.expression(ExpressionKind::AddressOf(place), pointer, self.span)
    }
}
