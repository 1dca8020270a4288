//! Writes the expressions that builtins and inline assembly are lowered to.

use super::constant::{self, Constant, Number, Real};
use super::conversions::convert;
use super::temporaries::Temporary;
use crate::base::ir::Intrinsic;
use crate::base::source::Span;
use crate::front::typing::state::Context;
use crate::front::typing::tree::{
    BinaryOperator, Comparison, ExpressionId, ExpressionKind, PlaceId, PlaceKind,
};
use crate::front::typing::types::{Qualifiers, Rank, Type};

/// Builds `(effects..., result)`. A formula over constants needs no effects, and so stays a
/// constant expression. No node is changed in place, so one without effects may be used again.
pub struct Builder<'b, 'a> {
    pub cx: &'b mut Context<'a>,
    pub span: Span,
    effects: Vec<ExpressionId>,
}

impl<'b, 'a> Builder<'b, 'a> {
    pub fn new(cx: &'b mut Context<'a>, span: Span) -> Self {
        Builder { cx, span, effects: Vec::new() }
    }

    /// The effects so far, and then `result`.
    pub fn finish(mut self, result: ExpressionId) -> ExpressionId {
        let result = self.fold(result).unwrap_or(result);
        let whole = self.cx.body.sequence(&self.effects, result);
        self.cx.body.expressions[whole].span = self.span;
        whole
    }

    /// Evaluates an expression now, for its effects alone.
    pub fn run(&mut self, effect: ExpressionId) {
        if constant::value(self.cx, effect).is_err() {
            self.effects.push(effect);
        }
    }

    /// Evaluates an expression now, and returns one that yields its value any number of times.
    pub fn hold(&mut self, value: ExpressionId) -> ExpressionId {
        self.fold(value)
            .unwrap_or_else(|| Temporary::holding(self.cx, value, &mut self.effects).read(self.cx))
    }

    fn fold(&mut self, value: ExpressionId) -> Option<ExpressionId> {
        let (number, type_) = (self.constant(value)?, self.type_of(value));
        Some(number.expression(self.cx, type_, self.cx.body.span_of(value)))
    }

    pub fn constant(&self, value: ExpressionId) -> Option<Number> {
        match constant::value(self.cx, value) {
            Ok(Constant::Number(number)) => Some(number),
            _ => None,
        }
    }

    pub fn type_of(&self, value: ExpressionId) -> Type {
        self.cx.body.type_of(value)
    }

    pub fn size_of(&self, value: ExpressionId) -> u32 {
        self.cx.types.size(self.type_of(value))
    }

    pub fn node(&mut self, kind: ExpressionKind, type_: Type) -> ExpressionId {
        self.cx.body.expression(kind, type_, self.span)
    }

    pub fn nothing(&mut self) -> ExpressionId {
        let zero = self.number(0, Type::INT);
        self.convert(zero, Type::VOID)
    }

    /// An integer, as a literal of any real or pointer type.
    pub fn number(&mut self, value: i128, type_: Type) -> ExpressionId {
        let bits = match self.cx.types.as_floating(type_) {
            Some(format) => Real::from_integer(value, true, format).bits,
            None => value.cast_unsigned(),
        };
        self.with_bits(bits, type_)
    }

    pub fn with_bits(&mut self, bits: u128, type_: Type) -> ExpressionId {
        Number::from_bits(&self.cx.types, bits, type_).expression(self.cx, type_, self.span)
    }

    pub fn convert(&mut self, value: ExpressionId, type_: Type) -> ExpressionId {
        let is_literal = constant::literal(self.cx, value).is_some();
        let copy = if is_literal { self.fold(value) } else { None };
        convert(self.cx, copy.unwrap_or(value), type_)
    }

    /// Converts an integer to the one of its size that has this signedness.
    pub fn with_sign(&mut self, value: ExpressionId, signed: bool) -> ExpressionId {
        self.convert(value, integer_of_size(self.size_of(value), signed))
    }

    pub fn binary(
        &mut self,
        operator: BinaryOperator,
        left: ExpressionId,
        right: ExpressionId,
    ) -> ExpressionId {
        self.node(ExpressionKind::Binary(operator, left, right), self.type_of(left))
    }

    pub fn binary_with(
        &mut self,
        operator: BinaryOperator,
        left: ExpressionId,
        right: i128,
    ) -> ExpressionId {
        let is_shift = matches!(operator, BinaryOperator::ShiftLeft | BinaryOperator::ShiftRight);
        let right = self.number(right, if is_shift { Type::INT } else { self.type_of(left) });
        self.binary(operator, left, right)
    }

    pub fn negate(&mut self, value: ExpressionId) -> ExpressionId {
        self.node(ExpressionKind::Negate(value), self.type_of(value))
    }

    pub fn compare(
        &mut self,
        comparison: Comparison,
        left: ExpressionId,
        right: ExpressionId,
    ) -> ExpressionId {
        self.node(ExpressionKind::Compare(comparison, left, right), Type::INT)
    }

    pub fn compare_with(
        &mut self,
        comparison: Comparison,
        left: ExpressionId,
        right: i128,
    ) -> ExpressionId {
        let right = self.number(right, self.type_of(left));
        self.compare(comparison, left, right)
    }

    pub fn choose(
        &mut self,
        condition: ExpressionId,
        then: ExpressionId,
        otherwise: ExpressionId,
    ) -> ExpressionId {
        self.node(ExpressionKind::Conditional { condition, then, otherwise }, self.type_of(then))
    }

    pub fn intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        arguments: &[ExpressionId],
        type_: Type,
    ) -> ExpressionId {
        self.cx.body.intrinsic(intrinsic, arguments, type_, self.span)
    }

    /// An object of this type, `offset` bytes after `pointer`, whatever else lies there.
    pub fn place_at(&mut self, pointer: ExpressionId, offset: u32, type_: Type) -> PlaceId {
        let type_ = self.cx.types.qualify(type_, Qualifiers::MAY_ALIAS);
        let pointer_type = self.cx.types.pointer_to(type_);
        let mut pointer = self.convert(pointer, pointer_type);
        if offset != 0 {
            let offset = self.number(offset.into(), Type::LONG);
            pointer = self.binary(BinaryOperator::Add, pointer, offset);
        }
        self.cx.body.place(PlaceKind::Dereference(pointer), type_, self.span)
    }

    pub fn read(&mut self, place: PlaceId) -> ExpressionId {
        self.node(ExpressionKind::Read(place), self.value_type(place))
    }

    /// Converts the value and stores it, now.
    pub fn write(&mut self, place: PlaceId, value: ExpressionId) {
        let type_ = self.value_type(place);
        let value = self.convert(value, type_);
        let assignment = self.node(ExpressionKind::Assign(place, value), type_);
        self.effects.push(assignment);
    }

    pub fn value_type(&self, place: PlaceId) -> Type {
        self.cx.types.unqualified(self.cx.body.places[place].type_)
    }

    /// Copies a value to memory now, and returns its address.
    pub fn in_memory(&mut self, value: ExpressionId) -> ExpressionId {
        Temporary::holding(self.cx, value, &mut self.effects).address(self.cx)
    }

    /// The address of a new object, which has no value yet.
    pub fn room_for(&mut self, type_: Type) -> ExpressionId {
        Temporary::new(self.cx, type_, self.span).address(self.cx)
    }

    /// The value of `type_` that has the same bits. Integers and pointers may differ in size.
    pub fn reinterpret(&mut self, value: ExpressionId, type_: Type) -> ExpressionId {
        let (types, source) = (&self.cx.types, self.type_of(value));
        let is_word = |type_| types.is_integer(type_) || types.pointee(type_).is_some();
        let is_float = |type_| matches!(type_, Type::FLOAT | Type::DOUBLE);
        let word_for = |float| integer_of_size(types.size(float), false);
        if source == type_ || is_word(source) && is_word(type_) {
            self.convert(value, type_)
        } else if types.lane(source).is_some() && types.lane(type_).is_some() {
            self.node(ExpressionKind::Reinterpret(value), type_)
        } else if is_float(source) && is_word(type_) {
            let bits = self.node(ExpressionKind::Reinterpret(value), word_for(source));
            self.convert(bits, type_)
        } else if is_word(source) && is_float(type_) {
            let bits = self.convert(value, word_for(type_));
            self.node(ExpressionKind::Reinterpret(bits), type_)
        } else {
            let larger = if types.size(type_) > types.size(source) { type_ } else { source };
            let address = self.room_for(larger);
            let [written, read] = [source, type_].map(|type_| self.place_at(address, 0, type_));
            self.write(written, value);
            self.read(read)
        }
    }
}

/// The size is 1, 2, 4, 8 or 16 bytes.
pub fn integer_of_size(size: u32, signed: bool) -> Type {
    let rank = match size {
        1 => Rank::Char,
        2 => Rank::Short,
        4 => Rank::Int32,
        8 => Rank::Long,
        _ => Rank::Int128,
    };
    Type::integer(rank, signed)
}
