//! GNU vectors: their operators, subscripts and casts. An operator works lane by lane, unless the
//! vector fills a register and the machine can do all its lanes at once.
//!
//!     a / b    becomes    (s = a, t = b, {s[0] / t[0], s[1] / t[1]})

use super::builder::{Builder, integer_of_size};
use super::constant;
use crate::base::ir::{
    FloatCondition, Lane, Signedness, VectorOperation, VectorOperator, VectorShift,
};
use crate::base::machine::vectors::VectorBuilder;
use crate::base::source::Span;
use crate::front::typing::state::Context;
use crate::front::typing::tree::{
    BinaryOperator, Comparison, ExpressionId, ExpressionKind, PlaceId, PlaceKind,
};
use crate::front::typing::types::{Qualifiers, Type, Types, Vector};

/// What an infix operator does to each pair of lanes.
#[derive(Clone, Copy)]
pub enum Lanewise {
    Arithmetic(BinaryOperator),
    Compare(Comparison),
}

/// Builds the machine's operations, each of which gives a vector of this type.
pub struct Packed<'p, 'b, 'a> {
    pub build: &'p mut Builder<'b, 'a>,
    pub type_: Type,
}

impl VectorBuilder for Packed<'_, '_, '_> {
    type Value = ExpressionId;

    fn vector(&mut self, operation: VectorOperation<ExpressionId>) -> ExpressionId {
        let result = self.build.node(ExpressionKind::Packed(Box::new(operation)), self.type_);
        self.build.hold(result)
    }

    fn count(&mut self, count: u32) -> ExpressionId {
        self.build.number(count.into(), Type::UINT32)
    }

    fn has_sse41(&self) -> bool {
        self.build.cx.language.extensions.has_sse41
    }
}

pub fn signedness(types: &Types, element: Type) -> Signedness {
    if types.is_signed(element) { Signedness::Signed } else { Signedness::Unsigned }
}

/// As in clang, vectors of integers convert to any other of their size without a cast.
pub fn mix(types: &Types, first: Type, second: Type) -> bool {
    let has_integers =
        |type_| types.as_vector(type_).is_some_and(|vector| types.is_integer(vector.element));
    has_integers(first) && has_integers(second) && types.size(first) == types.size(second)
}

/// The type of the lanes of a vector at this place. Casts let them be read as any other type.
pub fn lane_type(cx: &mut Context, whole: PlaceId) -> Type {
    let type_ = cx.body.places[whole].type_;
    let element = cx.types.as_vector(type_).expect("it is a vector").element;
    let inherited = cx.types.qualifiers(type_).without(Qualifiers::ATOMIC);
    cx.types.qualify(element, inherited | Qualifiers::MAY_ALIAS)
}

/// One lane can be written only in memory.
pub fn prepare_to_write(cx: &mut Context, place: PlaceId) {
    if let PlaceKind::Part(whole, _) = cx.body.places[place].kind
        && let PlaceKind::Local(local) = cx.body.places[whole].kind
    {
        cx.body.locals[local].address_taken = true;
    }
}

impl Builder<'_, '_> {
    pub fn shape(&self, vector: ExpressionId) -> Vector {
        self.cx.types.as_vector(self.type_of(vector)).expect("it is a vector")
    }

    /// Whether the lanes are constants, as they must all be outside a function.
    pub fn has_known_lanes(&self, vector: ExpressionId) -> bool {
        self.cx.function_name.is_none()
            || matches!(&self.cx.body.expressions[vector].kind, ExpressionKind::Lanes(lanes)
                if lanes.iter().all(|&lane| self.constant(lane).is_some()))
    }

    /// Evaluates a vector now, and returns expressions that yield its lanes any number of times.
    pub fn lanes(&mut self, vector: ExpressionId) -> Vec<ExpressionId> {
        let (Vector { length, .. }, type_) = (self.shape(vector), self.type_of(vector));
        let vector = if self.has_known_lanes(vector) { vector } else { self.hold(vector) };
        let whole = match self.cx.body.expressions[vector].kind {
            ExpressionKind::Lanes(ref lanes) => return lanes.to_vec(),
            ExpressionKind::Read(place) => place,
            _ => self.cx.body.place(PlaceKind::Temporary(vector), type_, self.span),
        };
        let element = lane_type(self.cx, whole);
        let read = |index| {
            let lane = self.cx.body.place(PlaceKind::Part(whole, index), element, self.span);
            self.read(lane)
        };
        (0..length).map(read).collect()
    }

    /// The vector whose lanes `compute` gives, each converted to the type of the elements.
    pub fn each_lane(
        &mut self,
        type_: Type,
        mut compute: impl FnMut(&mut Self, usize) -> ExpressionId,
    ) -> ExpressionId {
        let Vector { element, length } = self.cx.types.as_vector(type_).expect("it is a vector");
        let converted = |index| {
            let lane = compute(self, index);
            self.convert(lane, element)
        };
        let lanes = (0..length as usize).map(converted).collect();
        self.node(ExpressionKind::Lanes(lanes), type_)
    }

    fn broadcast(&mut self, scalar: ExpressionId, type_: Type) -> ExpressionId {
        let Vector { element, length } = self.cx.types.as_vector(type_).expect("it is a vector");
        let scalar = self.convert(scalar, element);
        let lanes = vec![self.hold(scalar); length as usize];
        self.node(ExpressionKind::Lanes(lanes.into()), type_)
    }
}

/// The value of `type_` with the same bits. One of the two is a vector, and so is the other or else
/// an integer, of the same size.
pub fn reinterpret(cx: &mut Context, value: ExpressionId, type_: Type) -> ExpressionId {
    let (source, span) = (cx.body.type_of(value), cx.body.span_of(value));
    if source == type_ {
        return value;
    }
    let layouts = [source, type_].map(|type_| cx.types.lane(type_).is_some());
    let mut build = Builder::new(cx, span);
    let result = match [source, type_].map(|type_| build.cx.types.as_vector(type_)) {
        [Some(_), Some(_)] if layouts[0] == layouts[1] => {
            build.node(ExpressionKind::Reinterpret(value), type_)
        }
        [None, Some(Vector { element, .. })] if constant::integer(build.cx, value).is_ok() => {
            let bits = constant::integer(build.cx, value).unwrap_or(0);
            let width = 8 * build.cx.types.size(element) as usize;
            build.each_lane(type_, |build, index| {
                let lane = bits.cast_unsigned() >> (index * width) & u128::MAX >> (128 - width);
                build.with_bits(lane, element)
            })
        }
        _ => build.reinterpret(value, type_),
    };
    build.finish(result)
}

/// `-vector` flips each sign bit or subtracts from zero, and `~vector` flips every bit.
pub fn invert(cx: &mut Context, vector: ExpressionId, negates: bool, span: Span) -> ExpressionId {
    let mut build = Builder::new(cx, span);
    let (type_, element) = (build.type_of(vector), build.shape(vector).element);
    let result = match build.cx.types.lane(type_).filter(|_| !build.has_known_lanes(vector)) {
        Some(lane) => {
            let mut packed = Packed { build: &mut build, type_ };
            let (operator, bits) = match lane {
                Lane::Float(_) => (VectorOperator::Xor, 1 << (lane.size().bits() - 1)),
                _ if negates => (VectorOperator::Subtract, 0),
                _ => (VectorOperator::Xor, -1),
            };
            let left = packed.repeated(lane.size(), bits);
            packed.lanewise(operator, lane, left, vector)
        }
        None => {
            let (lanes, wide) = (build.lanes(vector), computed_in(&build.cx.types, element, false));
            build.each_lane(type_, |build, index| {
                let lane = build.convert(lanes[index], wide);
                let kind =
                    if negates { ExpressionKind::Negate } else { ExpressionKind::Complement };
                build.node(kind(lane), wide)
            })
        }
    };
    build.finish(result)
}

/// One operand may be a scalar, which then stands in every lane. `None` if the types do not suit.
pub fn infix(
    cx: &mut Context,
    operation: Lanewise,
    operands: [ExpressionId; 2],
    span: Span,
) -> Option<ExpressionId> {
    let types = operands.map(|operand| cx.body.type_of(operand));
    let type_ = operand_type(&cx.types, operation, types)?;
    let mut build = Builder::new(cx, span);
    let is_scalar = types.map(|type_| build.cx.types.is_real(type_));
    let [left, right] = [0, 1].map(|side| match is_scalar[side] {
        true => build.broadcast(operands[side], type_),
        false => reinterpret(build.cx, operands[side], type_),
    });
    let result = match operation {
        Lanewise::Arithmetic(operator) => {
            arithmetic(&mut build, operator, left, right, is_scalar[1])
        }
        Lanewise::Compare(comparison) => compare(&mut build, comparison, left, right),
    };
    Some(build.finish(result))
}

/// The type that both operands take. As in gcc, it is the left one's, but a comparison is unsigned
/// if either is.
fn operand_type(types: &Types, operation: Lanewise, [left, right]: [Type; 2]) -> Option<Type> {
    use BinaryOperator::{Add, Divide, Multiply, Subtract};
    let fits = |scalar, vector: Vector| {
        types.is_integer(scalar) || types.is_real(scalar) && !types.is_integer(vector.element)
    };
    let type_ = match (types.as_vector(left), types.as_vector(right)) {
        (Some(vector), None) => fits(right, vector).then_some(left)?,
        (None, Some(vector)) => fits(left, vector).then_some(right)?,
        (Some(first), Some(second)) => {
            let agree = left == right || mix(types, left, right) && first.length == second.length;
            let yields =
                matches!(operation, Lanewise::Compare(_)) && types.is_signed(first.element);
            agree.then_some(if yields { right } else { left })?
        }
        (None, None) => return None,
    };
    let takes_floats = matches!(
        operation,
        Lanewise::Compare(_) | Lanewise::Arithmetic(Add | Subtract | Multiply | Divide)
    );
    (takes_floats || types.is_integer(types.as_vector(type_)?.element)).then_some(type_)
}

/// Lanes wrap around, so integers are computed as unsigned unless their sign matters.
fn computed_in(types: &Types, element: Type, keeps_sign: bool) -> Type {
    match types.as_integer(element) {
        Some(integer) => integer_of_size(integer.size.max(4).into(), keeps_sign && integer.signed),
        None => element,
    }
}

/// The lanes, if the machine has such vectors and the operands are not both constant.
fn machine_lane(build: &Builder, left: ExpressionId, right: ExpressionId) -> Option<Lane> {
    let is_constant = build.has_known_lanes(left) && build.has_known_lanes(right);
    build.cx.types.lane(build.type_of(left)).filter(|_| !is_constant)
}

fn arithmetic(
    build: &mut Builder,
    operator: BinaryOperator,
    left: ExpressionId,
    right: ExpressionId,
    is_right_uniform: bool,
) -> ExpressionId {
    use BinaryOperator::*;
    let (type_, element) = (build.type_of(left), build.shape(left).element);
    let is_shift = matches!(operator, ShiftLeft | ShiftRight);
    if let Some(lane) = machine_lane(build, left, right) {
        if let Some(operator) = machine_operator(operator, lane) {
            let [left, right] = [left, right].map(|operand| build.hold(operand));
            return Packed { build, type_ }.lanewise(operator, lane, left, right);
        } else if is_shift && is_right_uniform {
            let down = VectorShift::Right(signedness(&build.cx.types, element));
            let shift = if operator == ShiftLeft { VectorShift::Left } else { down };
            let ExpressionKind::Lanes(ref counts) = build.cx.body.expressions[right].kind else {
                unreachable!("a scalar was broadcast")
            };
            let count = counts[0];
            let (left, count) = (build.hold(left), build.convert(count, Type::UINT32));
            return Packed { build, type_ }.shifted(shift, lane.size(), left, count);
        }
    }
    let keeps_sign = matches!(operator, Divide | Remainder | ShiftRight);
    let wide = computed_in(&build.cx.types, element, keeps_sign);
    let [left, right] = [left, right].map(|operand| build.lanes(operand));
    build.each_lane(type_, |build, index| {
        let left = build.convert(left[index], wide);
        let right = build.convert(right[index], if is_shift { Type::UINT32 } else { wide });
        build.binary(operator, left, right)
    })
}

fn machine_operator(operator: BinaryOperator, lane: Lane) -> Option<VectorOperator> {
    Some(match (operator, lane) {
        (BinaryOperator::Add, _) => VectorOperator::Add,
        (BinaryOperator::Subtract, _) => VectorOperator::Subtract,
        (BinaryOperator::Multiply, _) => VectorOperator::Multiply,
        (BinaryOperator::Divide, Lane::Float(_)) => VectorOperator::Divide,
        (BinaryOperator::BitAnd, _) => VectorOperator::And,
        (BinaryOperator::BitOr, _) => VectorOperator::Or,
        (BinaryOperator::BitXor, _) => VectorOperator::Xor,
        _ => return None,
    })
}

/// Gives signed integers: -1 in the lanes where the comparison holds, and 0 in the others.
fn compare(
    build: &mut Builder,
    comparison: Comparison,
    left: ExpressionId,
    right: ExpressionId,
) -> ExpressionId {
    use Comparison::*;
    let Vector { element, length } = build.shape(left);
    let types = &mut build.cx.types;
    let type_ = types.vector_of(integer_of_size(types.size(element), true), length);
    let (sign, wide) = (signedness(types, element), computed_in(types, element, true));
    let Some(lane) = machine_lane(build, left, right) else {
        let [left, right] = [left, right].map(|operand| build.lanes(operand));
        return build.each_lane(type_, |build, index| {
            let [left, right] = [left[index], right[index]].map(|lane| build.convert(lane, wide));
            let holds = build.compare(comparison, left, right);
            build.negate(holds)
        });
    };
    let [left, right] = [left, right].map(|operand| build.hold(operand));
    let (operator, left, right) = match (lane, comparison) {
        (Lane::Float(_), _) => (VectorOperator::Compare(float_condition(comparison)), left, right),
        (_, Greater | LessOrEqual) => (VectorOperator::Greater(sign), left, right),
        (_, Less | GreaterOrEqual) => (VectorOperator::Greater(sign), right, left),
        _ => (VectorOperator::Equal, left, right),
    };
    let mut packed = Packed { build, type_ };
    let mask = packed.lanewise(operator, lane, left, right);
    match (lane, comparison) {
        (Lane::Integer(_), NotEqual | LessOrEqual | GreaterOrEqual) => {
            packed.complement(lane, mask)
        }
        _ => mask,
    }
}

fn float_condition(comparison: Comparison) -> FloatCondition {
    match comparison {
        Comparison::Equal => FloatCondition::Equal,
        Comparison::NotEqual => FloatCondition::NotEqual,
        Comparison::Less => FloatCondition::Less,
        Comparison::LessOrEqual => FloatCondition::LessOrEqual,
        Comparison::Greater => FloatCondition::Greater,
        Comparison::GreaterOrEqual => FloatCondition::GreaterOrEqual,
        Comparison::Unordered => FloatCondition::Unordered,
    }
}
