//! Applies any operator to any operands, by first bringing them into ranges where it is defined.

use super::context::Context;
use super::integer::{Int, Range, Scalar};
use super::value::{Operator, Value};
use crate::random::code::code;

/// The functions that stand in for `%` in mini-C: its remainder, and one that is never negative.
pub const MINI_C_HELPERS: [(&str, &str); 2] = [
    ("rem", "int rem(int a, int m) {\nreturn a - a / m * m;\n}\n"),
    ("wrap", "int wrap(int a, int m) {\na = rem(a, m);\nif (a < 0) return a + m;\nreturn a;\n}\n"),
];

pub fn any_operator(cx: &mut Context) -> Operator {
    use Operator::{
        Add, And, Divide, Multiply, Or, Remainder, ShiftLeft, ShiftRight, Subtract, Xor,
    };
    let all = [(8, Add), (5, Subtract), (5, Multiply), (2, Divide), (2, Remainder)];
    let bitwise = [(2, And), (1, Or), (3, Xor), (2, ShiftLeft), (2, ShiftRight)];
    let in_mini_c = cx.mini || cx.dice.chance(65);
    cx.dice.weighted(if in_mini_c { &all } else { &bitwise })
}

/// `left operator right`, with whatever it takes to make that defined.
pub fn binary(cx: &mut Context, operator: Operator, left: Value, right: Value) -> Value {
    cx.spend(2);
    let right = right_operand(cx, operator, &left, right);
    if operator == Operator::Remainder {
        return remainder(cx, &left, &right);
    }
    if let Some(result) = left.apply(operator, &right) {
        return result;
    }
    // Signed overflow is what remains: compute in a type that wraps, or a wider one, or on less.
    let int = left.int.common(right.int);
    if !cx.mini && (operator == Operator::ShiftLeft || cx.dice.chance(35)) {
        return left.cast(int.to_unsigned()).apply(operator, &right).unwrap();
    }
    if int.bits == 32 && cx.dice.chance(30) {
        return left.cast(Int::LONG).apply(operator, &right).unwrap();
    }
    let limit = int.range().high;
    let is_product = operator == Operator::Multiply;
    let share = if is_product { limit.isqrt() } else { limit / 2 };
    let right = fit(cx, right, Range::around_zero(share));
    let taken = right.range.magnitude();
    let rest = if is_product { limit / taken.max(1) } else { limit - taken };
    let left = fit(cx, left, Range::around_zero(rest));
    // Fitting may have changed an operand's type.
    left.apply(operator, &right).unwrap_or_else(|| binary(cx, operator, left, right))
}

/// Makes `right` a valid divisor or shift count for `left`.
pub fn right_operand(cx: &mut Context, operator: Operator, left: &Value, right: Value) -> Value {
    match operator {
        Operator::ShiftLeft | Operator::ShiftRight => {
            fit(cx, right, Range::below(left.int.bits as usize))
        }
        Operator::Divide | Operator::Remainder if left.apply(operator, &right).is_none() => {
            let most = cx.dice.pick(&[8, 16, 256, 1 << 20]);
            let can_be_negative = left.int.signed && right.int.signed && cx.dice.chance(25);
            let range = if can_be_negative { Range::new(-most, -2) } else { Range::new(1, most) };
            let divisor = fit(cx, right, range);
            if left.apply(operator, &divisor).is_some() { divisor } else { cx.constant(most) }
        }
        _ => right,
    }
}

fn remainder(cx: &mut Context, left: &Value, right: &Value) -> Value {
    let result = left.apply(Operator::Remainder, right).unwrap();
    let (a, m) = (left.code.frozen(), right.code.frozen());
    // Only what is free of effects may be written twice, and an effect comes with a parenthesis.
    let is_name = |text: String| !text.contains('(');
    let spelt_out = is_name(a.text()) && is_name(m.text()) && (cx.mini || cx.dice.chance(20));
    let code = match (spelt_out, cx.mini) {
        (true, _) => code!("({} - {} / {} * {})", a, a, m, m),
        (false, true) => code!("rem({}, {})", left.code, right.code),
        (false, false) => return result,
    };
    cx.spend(8);
    Value::new(code, result.int, result.range, &[left])
}

/// Makes a value one that may be stored in an object of this type.
pub fn storable(cx: &mut Context, value: Value, scalar: Scalar) -> Value {
    if scalar.is_full() { value } else { fit(cx, value, scalar.range) }
}

/// An expression within `target` that depends on `value`, and evaluates it at most once.
pub fn fit(cx: &mut Context, value: Value, target: Range) -> Value {
    if target.covers(value.range) {
        return value;
    }
    if value.range.width() == 0 {
        return cx.constant_in(target);
    }
    slide(cx, &value, target).unwrap_or_else(|| {
        let small = reduce(cx, &value, target);
        if target.covers(small.range) { small } else { slide(cx, &small, target).unwrap() }
    })
}

/// Adds a constant that moves the whole range of `value` into `target`, if there is one.
pub fn slide(cx: &mut Context, value: &Value, target: Range) -> Option<Value> {
    let offsets = Range::new(target.low - value.range.low, target.high - value.range.high);
    if offsets.width() < 0 {
        return None;
    }
    let offset = offsets.nearest(offsets.nearest(0) + cx.dice.pick(&[-2, -1, 0, 0, 1, 2]));
    if offset == 0 {
        return Some(value.clone());
    }
    let moved = Range::new(value.range.low + offset, value.range.high + offset);
    // The least integer has no opposite to subtract.
    let subtract = offset < 0 && offset != Int::LONG.range().low;
    let (operator, amount) =
        if subtract { (Operator::Subtract, -offset) } else { (Operator::Add, offset) };
    let needed = value.range.union(moved).union(Range::new(amount, amount));
    let types = [value.int, Int::LONG, Int::UNSIGNED_LONG];
    let usable = &types[..if cx.mini { 1 } else { 3 }];
    let &int = usable.iter().find(|int| int.range().covers(needed))?;
    let value = if int == value.int { value.clone() } else { value.cast(int) };
    value.apply(operator, &Value::constant(amount, int))
}

/// Something that lies within `target`, or else starts at zero and is no wider than it.
fn reduce(cx: &mut Context, value: &Value, target: Range) -> Value {
    let both_ways = target.high.min(-target.low);
    if both_ways > 0 && cx.dice.chance(70) {
        let narrower = cx.any_int();
        if !cx.mini && target.covers(narrower.range()) {
            return value.cast(narrower);
        }
        let modulus = modulus(cx, both_ways);
        return remainder(cx, value, &modulus);
    }
    let largest = if target.has(0) { target.high } else { target.width() };
    let modulus = modulus(cx, largest);
    if cx.mini {
        cx.spend(16);
        let code = code!("wrap({}, {})", value.code, modulus.code);
        return Value::new(code, Int::WIDE, Range::new(0, modulus.range.low - 1), &[value]);
    }
    if cx.dice.chance(60) {
        let mask = cx.constant((1 << modulus.range.low.ilog2()) - 1);
        return value.apply(Operator::And, &mask).unwrap();
    }
    let natural =
        if value.range.low < 0 { value.cast(value.int.to_unsigned()) } else { value.clone() };
    natural.apply(Operator::Remainder, &modulus).unwrap()
}

/// A positive constant whose remainders reach at most `largest`, and not far short of it.
fn modulus(cx: &mut Context, largest: i128) -> Value {
    let most = largest.min(1 << 61) + 1;
    let number = match cx.dice.roll(0, 3) {
        0 | 1 => most,
        2 => 1 << most.ilog2(),
        _ => cx.dice.uniform(Range::new(most / 2 + 1, most)),
    };
    cx.constant(number)
}
