//! Floating-point numbers and 128-bit integers. Their objects may hold any value, so they need no
//! ranges: each operation that is written on them is defined for all operands.
//!
//! IEEE 754 gives every floating operation one exact result. Only the bits of a NaN are left open,
//! and those are never looked at.

use super::context::Context;
use super::expression::{COMPARISONS, call, callee, condition, expression};
use super::integer::{Int, Range, Scalar};
use super::place::find_any;
use super::types::Type;
use super::value::Value;
use crate::random::code::{Code, code};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Number {
    Float,
    Double,
    LongDouble,
    /// Cast to the signed type wherever that cannot overflow.
    Unsigned128,
}

/// Tells apart any two floating values but NaNs.
pub const FINGERPRINT: &str = "static unsigned long fingerprint(long double x) {
union { long double x; struct { unsigned long digits; unsigned short exponent; } parts; } u = { x };
return x != x ? 7 : u.parts.digits / 3 + u.parts.digits % 3 + u.parts.exponent;
}
";

impl Number {
    pub fn name(self) -> &'static str {
        ["float", "double", "long double", "unsigned __int128"][self as usize]
    }

    /// An `unsigned long` that depends on all of the value.
    pub fn fingerprint(self, value: &Code) -> Code {
        match self {
            Self::Unsigned128 => {
                code!("((unsigned long){} + 3 * (unsigned long)({} >> 64))", value, value)
            }
            _ => code!("fingerprint({})", value),
        }
    }
}

/// One of the program's number types, if it has any.
pub fn number_type(cx: &mut Context) -> Option<Number> {
    cx.dice.pick_from(cx.numbers.clone())
}

pub fn number_constant(cx: &mut Context, number: Number) -> Code {
    let suffix = match number {
        Number::Float => "f",
        Number::Double => "",
        Number::LongDouble => "L",
        Number::Unsigned128 => {
            let [high, low] = [(); 2].map(|()| cx.constant_in(Int::UNSIGNED_LONG.range()).code);
            return code!("((unsigned __int128){} << 64 | {})", high, low);
        }
    };
    let digits = match cx.dice.roll(0, 9) {
        0..=2 => cx.dice.pick(&["0.0", "1.0", "1.0", "2.0", "0.5", "0.25", "3.0"]).to_owned(),
        3 => cx.dice.pick(&["0x1p24", "0x1p31", "0x1p53", "0x1p63", "0x1p-140"]).to_owned(),
        _ => format!("{}.{}", cx.dice.roll(0, 20), cx.dice.roll(0, 999)),
    };
    code!("({}{}{})", cx.dice.pick(&["", "", "-"]), digits, suffix)
}

/// An expression of exactly this type, without side effects.
pub fn number_expression(cx: &mut Context, number: Number, depth: usize) -> Code {
    cx.spend(3);
    let simplest = code!("(({})1)", number.name());
    let Some(depth) = depth.checked_sub(1) else {
        return leaf(cx, number).or_simpler([simplest]);
    };
    let [left, right] = [depth, depth / 2].map(|depth| number_expression(cx, number, depth));
    let code = match cx.dice.roll(0, 11) {
        0 => code!("(-{})", left),
        1 => code!("({} ? {} : {})", condition(cx, 0).code, left, right),
        2 => code!("({} {} {} ? {} : {})", left, cx.dice.pick(&COMPARISONS), right, left, right),
        3 => conversion(cx, number, depth),
        4..=7 if number == Number::Unsigned128 => wide_operation(cx, &left, &right),
        4 => code!("({} / {})", left, right),
        _ => code!("({} {} {})", left, cx.dice.pick(&["+", "-", "*"]), right),
    };
    code.or_simpler([simplest, left, right])
}

fn leaf(cx: &mut Context, number: Number) -> Code {
    let ty = Type::Number(number);
    let found = match cx.dice.roll(0, 9) {
        0 | 1 => Some(code!("(({}){})", number.name(), expression(cx, 0).code)),
        2 => None,
        3 => callee(cx, |function| function.pure && function.result.as_ref() == Some(&ty))
            .map(|function| call(cx, &function)),
        _ => find_any(cx, |access| access.ty == ty).map(|place| place.code),
    };
    found.unwrap_or_else(|| number_constant(cx, number))
}

fn conversion(cx: &mut Context, to: Number, depth: usize) -> Code {
    let from = number_type(cx).unwrap_or(to);
    let value = number_expression(cx, from, depth);
    match (from, to) {
        (Number::Unsigned128, _) => code!("(({})({}){})", to.name(), either_sign(cx), value),
        (_, Number::Unsigned128) => {
            code!("(({}){})", to.name(), truncation(&value, "__int128", "-0x1p127", "0x1p127"))
        }
        _ => code!("(({}){})", to.name(), value),
    }
}

fn either_sign(cx: &mut Context) -> &'static str {
    cx.dice.pick(&["__int128", "unsigned __int128"])
}

fn wide_operation(cx: &mut Context, left: &Code, right: &Code) -> Code {
    let (sign, count) = (either_sign(cx), code!("({} & 127)", expression(cx, 0).code));
    let code = match cx.dice.roll(0, 3) {
        0 => code!("({} {} {})", left, cx.dice.pick(&["&", "|", "^"]), right),
        1 => code!("({} << {})", left, count),
        2 => code!("(({}){} >> {})", sign, left, count),
        _ => {
            let positive = code!("({})({} >> {} | 1)", sign, right, cx.dice.roll(1, 127));
            code!("(({}){} {} {})", sign, left, cx.dice.pick(&["/", "%"]), positive)
        }
    };
    code!("((unsigned __int128){})", code)
}

/// Converts a floating value to an integer type if it is strictly between the bounds.
fn truncation(value: &Code, integer: &str, low: &str, high: &str) -> Code {
    let value = value.frozen();
    code!("({} > {} && {} < {} ? ({}){} : 0)", value, low, value, high, integer, value)
}

/// An ordinary integer that is computed from numbers.
pub fn integer_from_numbers(cx: &mut Context, depth: usize) -> Option<Value> {
    let number = number_type(cx)?;
    let (value, int) = (number_expression(cx, number, depth), cx.any_int());
    let code = match cx.dice.roll(0, 2) {
        0 => return Some(Value::of(number.fingerprint(&value), Scalar::full(Int::UNSIGNED_LONG))),
        _ if number == Number::Unsigned128 => code!("(({}){})", int.name, value),
        _ => {
            let Range { low, high } = int.range();
            truncation(&value, int.name, &format!("{}.0L", low - 1), &format!("{}.0L", high + 1))
        }
    };
    Some(Value::of(code, Scalar::full(int)))
}

pub fn number_comparison(cx: &mut Context, depth: usize) -> Option<Code> {
    let number = number_type(cx)?;
    let cast = if number == Number::Unsigned128 { either_sign(cx) } else { number.name() };
    let [left, right] = [depth, 0].map(|depth| number_expression(cx, number, depth));
    Some(code!("(({}){} {} ({}){})", cast, left, cx.dice.pick(&COMPARISONS), cast, right))
}

pub fn number_assignment(cx: &mut Context) -> Option<Code> {
    let place = find_any(cx, |access| access.writable && matches!(access.ty, Type::Number(_)))?;
    let Type::Number(number) = place.ty else { return None };
    let (operator, depth) = (cx.dice.pick(&["=", "=", "+=", "-=", "*="]), cx.dice.roll(0, 2));
    Some(code!("{} {} {};\n", place.code, operator, number_expression(cx, number, depth)))
}
