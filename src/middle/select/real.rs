//! Arithmetic on real numbers of every type, those that fit no register included.

use smallvec::SmallVec;

use super::aggregates;
use super::arithmetic::{Arithmetic, float_condition, float_operator};
use super::calls::{self, CallSite};
use super::floating::SIGNED_LIMIT;
use super::layout::{Form, Piece};
use super::nodes::{Node, Nodes};
use super::wide::{self, Halves};
use crate::base::algebra::Terms;
use crate::base::ir::Signedness::{Signed, Unsigned};
use crate::base::ir::Width::{W32, W64};
use crate::base::ir::{
    Access, BinaryOperator, Callee, Condition, Extended, Helper, Intrinsic, Operation, Size, Test,
    ValueType, Width,
};
use crate::front::typing::tree::{self as typed, Comparison};
use crate::front::typing::types::{Rank, Type, TypeKind};

/// Its trees may be evaluated many times, after the steps that have been taken so far.
#[derive(Clone, Copy)]
pub enum Real {
    Scalar(Node),
    Wide(Halves),
    /// The address of a `long double`.
    Extended(Node),
}

/// Computes by taking steps.
pub struct Numbers<'a, 'n> {
    pub arithmetic: Arithmetic<'a>,
    pub nodes: &'n mut Nodes,
}

/// The significand of a `long double`, and its sign and exponent.
pub const EXTENDED_FIELDS: [(u32, Size); 2] = [(0, Size::Quad), (8, Size::Word)];
const EXTENDED_SIGN: i64 = 1 << 15;

impl Numbers<'_, '_> {
    pub fn scalar(&mut self, value: Node) -> Real {
        Real::Scalar(self.nodes.keep(value))
    }

    pub fn constant(&mut self, bits: u128, type_: Type) -> Real {
        let halves = [bits as i64, (bits >> 64) as i64];
        match self.arithmetic.layout.form(type_) {
            Form::Wide => Real::Wide(halves.map(|half| self.nodes.number(W64, half))),
            Form::Extended => {
                let fields = [(W64, halves[0]), (W32, halves[1])]
                    .map(|(width, bits)| self.nodes.number(width, bits));
                self.assemble_extended(fields)
            }
            _ => Real::Scalar(
                self.nodes.constant_of(self.arithmetic.layout.format(type_).type_(), halves[0]),
            ),
        }
    }

    /// `access` tells what the place may alias, and whether it is volatile.
    pub fn load(&mut self, pointer: Node, type_: Type, access: Access) -> Real {
        let layout = self.arithmetic.layout;
        match layout.form(type_) {
            Form::Wide => Real::Wide([0, 8].map(|offset| {
                let half = aggregates::load(
                    self.nodes,
                    pointer,
                    Piece::within(access, offset, Size::Quad),
                );
                self.nodes.keep(half)
            })),
            Form::Extended if access.volatile => {
                let fields = self.extended_fields(pointer, access);
                self.assemble_extended(fields)
            }
            Form::Extended => Real::Extended(pointer),
            _ => {
                let piece =
                    Piece { offset: 0, access: Access { format: layout.format(type_), ..access } };
                let value =
                    aggregates::load_as(self.nodes, pointer, piece, layout.signedness(type_));
                self.scalar(value)
            }
        }
    }

    pub fn store(&mut self, pointer: Node, type_: Type, access: Access, number: Real) {
        match number {
            Real::Scalar(value) => {
                let access = Access { format: self.arithmetic.layout.format(type_), ..access };
                aggregates::store(self.nodes, pointer, Piece { offset: 0, access }, value);
            }
            Real::Wide(halves) => {
                for (offset, half) in [0, 8].into_iter().zip(halves) {
                    aggregates::store(
                        self.nodes,
                        pointer,
                        Piece::within(access, offset, Size::Quad),
                        half,
                    );
                }
            }
            Real::Extended(source) => {
                let fields = self.extended_fields(source, Access::untyped(Size::Quad));
                self.store_extended(pointer, access, fields);
            }
        }
    }

    fn extended_fields(&mut self, pointer: Node, access: Access) -> [Node; 2] {
        EXTENDED_FIELDS.map(|(offset, size)| {
            aggregates::load(self.nodes, pointer, Piece::within(access, offset, size))
        })
    }

    fn store_extended(&mut self, pointer: Node, access: Access, fields: [Node; 2]) {
        for ((offset, size), field) in EXTENDED_FIELDS.into_iter().zip(fields) {
            aggregates::store(self.nodes, pointer, Piece::within(access, offset, size), field);
        }
    }

    fn assemble_extended(&mut self, fields: [Node; 2]) -> Real {
        let pointer = self.arithmetic.layout.scratch(self.nodes, Type::LONG_DOUBLE);
        self.store_extended(pointer, Access::untyped(Size::Quad), fields);
        Real::Extended(pointer)
    }

    /// The same number, where no later store can change it.
    pub fn detach(&mut self, number: Real) -> Real {
        match number {
            Real::Extended(pointer) if !self.nodes.is_scratch(pointer) => {
                let fields = self.extended_fields(pointer, Access::untyped(Size::Quad));
                self.assemble_extended(fields)
            }
            _ => number,
        }
    }

    /// The number as the value of an expression: itself if it is a scalar, and else its address.
    pub fn value(&mut self, number: Real, type_: Type) -> Node {
        match number {
            Real::Scalar(value) | Real::Extended(value) => value,
            Real::Wide(_) => {
                let pointer = self.arithmetic.layout.scratch(self.nodes, type_);
                self.store(pointer, type_, Access::untyped(Size::Quad), number);
                pointer
            }
        }
    }

    /// The reverse of [`Numbers::value`].
    pub fn of_value(&mut self, value: Node, type_: Type) -> Real {
        let value = self.nodes.keep(value);
        match self.arithmetic.layout.form(type_) {
            Form::Scalar(_) => Real::Scalar(value),
            _ => self.load(value, type_, Access::untyped(Size::Quad)),
        }
    }

    /// Calls a function of libgcc, and yields its result as the value of an expression.
    pub fn call(&mut self, helper: Helper, arguments: &[(Real, Type)], result: Type) -> Node {
        let values = arguments.iter().map(|&(number, type_)| (type_, self.value(number, type_)));
        let (arguments, callee): (SmallVec<[_; 4]>, _) =
            (values.collect(), Callee::Direct(self.arithmetic.helpers[helper]));
        calls::call(
            self.arithmetic,
            self.nodes,
            CallSite { callee, arguments: &arguments, result, variadic: false },
        )
    }

    fn call_for_real(&mut self, helper: Helper, arguments: &[(Real, Type)], result: Type) -> Real {
        let value = self.call(helper, arguments, result);
        self.of_value(value, result)
    }

    /// Performs an operation whose first argument is the place for its result.
    fn extended(&mut self, operation: Extended, operands: &[Node]) -> Node {
        let result = self.arithmetic.layout.scratch(self.nodes, Type::LONG_DOUBLE);
        let step =
            self.nodes.intrinsic(Intrinsic::Extended(operation), &[&[result], operands].concat());
        self.nodes.perform(step);
        result
    }

    pub fn convert(&mut self, number: Real, from: Type, to: Type) -> Real {
        let layout = self.arithmetic.layout;
        if *layout.types.kind(to) == TypeKind::Bool {
            let truth = self.is_nonzero(number, from);
            return self.scalar(truth);
        }
        match (
            number,
            layout.form(to),
            wide_conversion(layout.types.kind(from), layout.types.kind(to)),
        ) {
            (_, _, Some(helper)) => self.call_for_real(helper, &[(number, from)], to),
            (Real::Wide(_), Form::Wide, _) | (Real::Extended(_), Form::Extended, _) => number,
            (Real::Wide([low, _]), ..) => self.convert(Real::Scalar(low), Type::LONG, to),
            (Real::Extended(pointer), ..) => self.narrow_extended(pointer, to),
            (Real::Scalar(value), Form::Extended, _) => self.widen_to_extended(value, from),
            (Real::Scalar(value), Form::Wide, _) => {
                let value = self.arithmetic.convert(self.nodes, value, from, Type::LONG);
                // gcc takes a pointer as signed here.
                let signedness =
                    if layout.is_pointer(from) { Signed } else { layout.signedness(from) };
                Real::Wide(wide::extend(self.nodes, value, signedness))
            }
            (Real::Scalar(value), ..) => {
                let value = self.arithmetic.convert(self.nodes, value, from, to);
                self.scalar(value)
            }
        }
    }

    fn is_unsigned_word(&self, type_: Type) -> bool {
        let layout = self.arithmetic.layout;
        layout.format(type_).type_() == ValueType::I64 && layout.signedness(type_) == Unsigned
    }

    fn widen_to_extended(&mut self, mut value: Node, from: Type) -> Real {
        if !self.nodes[value].type_.is_float() {
            value = self.arithmetic.convert(self.nodes, value, from, Type::LONG);
        }
        let signed = self.extended(Extended::From(self.nodes[value].type_), &[value]);
        if !self.is_unsigned_word(from) {
            return Real::Extended(signed);
        }
        let is_large = self.nodes.compare(W32, value, Condition::Less, 0);
        let bias = self.extended_if(is_large, 2.0 * SIGNED_LIMIT);
        self.binary(typed::BinaryOperator::Add, Type::LONG_DOUBLE, Real::Extended(signed), bias)
    }

    fn narrow_extended(&mut self, pointer: Node, to: Type) -> Real {
        let type_ = self.arithmetic.layout.format(to).type_();
        if self.is_unsigned_word(to) {
            return self.extended_to_unsigned(Real::Extended(pointer));
        }
        let via = if type_.is_float() { type_ } else { ValueType::I64 };
        let value = self.nodes.intrinsic(Intrinsic::Extended(Extended::To(via)), &[pointer]);
        let value = self.scalar(value);
        if type_.is_float() { value } else { self.convert(value, Type::LONG, to) }
    }

    fn extended_to_unsigned(&mut self, number: Real) -> Real {
        let always = self.nodes.number(W32, 1);
        let limit = self.extended_if(always, SIGNED_LIMIT);
        let is_large =
            self.compare(W32, Comparison::GreaterOrEqual, Type::LONG_DOUBLE, number, limit);
        let is_large = self.nodes.keep(is_large);
        let bias = self.extended_if(is_large, SIGNED_LIMIT);
        let rest = self.binary(typed::BinaryOperator::Subtract, Type::LONG_DOUBLE, number, bias);
        let rest = self.convert(rest, Type::LONG_DOUBLE, Type::LONG);
        let top = self.nodes.resize(is_large, W64);
        let top = self.nodes.apply_constant(W64, BinaryOperator::ShiftLeft, top, 63);
        self.binary(typed::BinaryOperator::BitXor, Type::UNSIGNED_LONG, rest, Real::Scalar(top))
    }

    /// A power of two as a `long double` if the 32-bit condition holds, and else zero.
    fn extended_if(&mut self, condition: Node, power: f64) -> Real {
        let [bits, zero] =
            [(power as f32).to_bits(), 0].map(|bits| self.nodes.number(W32, bits.into()));
        let test =
            Test { condition: Condition::NotEqual, width: W32, left: condition, right: zero };
        let bits = self.nodes.build(W32, Operation::Select(test, bits, zero));
        let number = self.nodes.reinterpret(bits, ValueType::F32);
        self.widen_to_extended(number, Type::FLOAT)
    }

    pub fn binary(
        &mut self,
        operator: typed::BinaryOperator,
        type_: Type,
        left: Real,
        right: Real,
    ) -> Real {
        match (left, right) {
            (Real::Scalar(left), Real::Scalar(right) | Real::Wide([right, _])) => {
                let value = self.arithmetic.binary(self.nodes, operator, type_, left, right);
                self.scalar(value)
            }
            (Real::Wide(left), _) => self.wide_binary(operator, type_, left, right),
            (Real::Extended(left), Real::Extended(right)) => Real::Extended(
                self.extended(Extended::Binary(float_operator(operator)), &[left, right]),
            ),
            _ => unreachable!("the operands have one type"),
        }
    }

    fn wide_binary(
        &mut self,
        operator: typed::BinaryOperator,
        type_: Type,
        left: Halves,
        right: Real,
    ) -> Real {
        let operator = self.arithmetic.integer_operator(operator, type_);
        let helper = match (operator, right) {
            (BinaryOperator::Divide(Signed), _) => Helper::WideDivide,
            (BinaryOperator::Divide(Unsigned), _) => Helper::UnsignedWideDivide,
            (BinaryOperator::Remainder(Signed), _) => Helper::WideRemainder,
            (BinaryOperator::Remainder(Unsigned), _) => Helper::UnsignedWideRemainder,
            (_, Real::Scalar(count) | Real::Wide([count, _])) if operator.is_shift() => {
                let count = self.nodes.resize(count, W32);
                return Real::Wide(wide::shift(self.nodes, operator, left, count));
            }
            (_, Real::Wide(right)) => {
                return Real::Wide(wide::binary(self.nodes, operator, left, right));
            }
            _ => unreachable!("the operands have one type"),
        };
        self.call_for_real(helper, &[(Real::Wide(left), type_), (right, type_)], type_)
    }

    pub fn negate(&mut self, number: Real, type_: Type) -> Real {
        match number {
            Real::Scalar(value) => {
                let negated = self.arithmetic.negate(self.nodes, value, type_);
                self.scalar(negated)
            }
            Real::Wide(_) => {
                let zero = self.constant(0, type_);
                self.binary(typed::BinaryOperator::Subtract, type_, zero, number)
            }
            Real::Extended(pointer) => {
                let [significand, top] = self.extended_fields(pointer, Access::untyped(Size::Quad));
                let top = self.nodes.apply_constant(W32, BinaryOperator::Xor, top, EXTENDED_SIGN);
                self.assemble_extended([significand, top])
            }
        }
    }

    /// Yields 0 or 1, and may be evaluated only once.
    pub fn compare(
        &mut self,
        width: Width,
        comparison: Comparison,
        type_: Type,
        left: Real,
        right: Real,
    ) -> Node {
        match (left, right) {
            (Real::Scalar(left), Real::Scalar(right)) => {
                self.arithmetic.compare(self.nodes, width, comparison, type_, [left, right])
            }
            (Real::Wide(left), Real::Wide(right)) => {
                let condition = self.arithmetic.condition(comparison, type_);
                wide::compare(self.nodes, width, condition, left, right)
            }
            (Real::Extended(left), Real::Extended(right)) => {
                let operation = Extended::Compare(float_condition(comparison));
                let truth = self.nodes.intrinsic(Intrinsic::Extended(operation), &[left, right]);
                self.nodes.resize(truth, width)
            }
            _ => unreachable!("the operands have one type"),
        }
    }

    pub fn is_nonzero(&mut self, number: Real, type_: Type) -> Node {
        let zero = self.constant(0, type_);
        self.compare(W32, Comparison::NotEqual, type_, number, zero)
    }
}

/// The function that converts between a 128-bit integer and a floating type.
fn wide_conversion(from: &TypeKind, to: &TypeKind) -> Option<Helper> {
    use Helper::*;
    let (integer, floating, helpers) = match (from, to) {
        (TypeKind::Integer(integer), TypeKind::Floating(floating)) => (
            integer,
            floating,
            [
                [UnsignedWideToSingle, WideToSingle],
                [UnsignedWideToDouble, WideToDouble],
                [UnsignedWideToExtended, WideToExtended],
            ],
        ),
        (TypeKind::Floating(floating), TypeKind::Integer(integer)) => (
            integer,
            floating,
            [
                [SingleToUnsignedWide, SingleToWide],
                [DoubleToUnsignedWide, DoubleToWide],
                [ExtendedToUnsignedWide, ExtendedToWide],
            ],
        ),
        _ => return None,
    };
    (integer.rank == Rank::Int128).then(|| helpers[*floating as usize][usize::from(integer.signed)])
}
