//! The functions of libgcc that generated code calls: 128-bit integers and complex numbers.

use rustc_apfloat::ieee::{Double, Single};
use smallvec::smallvec;

use super::Function;
use super::call::{Call, real, words};
use crate::base::ir::FloatOperator::{self, Add, Divide, Multiply, Subtract};
use crate::base::ir::{Helper, ValueType};
use crate::inspect::interp::extended::apply;
use crate::inspect::interp::stop::{Step, failed_division};
use crate::inspect::interp::value::{LongDouble, Real, Results, Value};

pub fn find(name: &str) -> Option<Function> {
    use Helper::*;
    Some(match Helper::ALL.into_iter().find(|helper| helper.label() == name)? {
        Move | Fill | Length => return None,
        WideDivide => |call| divide(call, i128::wrapping_div),
        WideRemainder => |call| divide(call, i128::wrapping_rem),
        UnsignedWideDivide => |call| divide(call, |a, b| (a as u128 / b as u128) as i128),
        UnsignedWideRemainder => |call| divide(call, |a, b| (a as u128 % b as u128) as i128),
        WideToSingle => from_signed::<Single>,
        WideToDouble => from_signed::<Double>,
        WideToExtended => from_signed::<LongDouble>,
        UnsignedWideToSingle => from_unsigned::<Single>,
        UnsignedWideToDouble => from_unsigned::<Double>,
        UnsignedWideToExtended => from_unsigned::<LongDouble>,
        SingleToWide | SingleToUnsignedWide => to_wide::<Single>,
        DoubleToWide | DoubleToUnsignedWide => to_wide::<Double>,
        ExtendedToWide | ExtendedToUnsignedWide => to_wide::<LongDouble>,
        ComplexSingleMultiply => |call| complex(product::<Single>(operands(call)?)),
        ComplexDoubleMultiply => |call| complex(product::<Double>(operands(call)?)),
        ComplexExtendedMultiply => |call| complex(product::<LongDouble>(operands(call)?)),
        ComplexSingleDivide => |call| {
            let widened = operands::<Single>(call)?.map(|part| Double::narrow(part.widen()));
            complex(quotient(widened).map(|part| Single::narrow(part.widen())))
        },
        ComplexDoubleDivide => |call| complex(quotient::<Double>(operands(call)?)),
        ComplexExtendedDivide => |call| complex(quotient::<LongDouble>(operands(call)?)),
    })
}

fn wide_argument(call: &mut Call) -> Step<i128> {
    let [low, high] = call.words()?;
    Ok(i128::from(high) << 64 | i128::from(low as u64))
}

fn wide(value: i128) -> Step<Results> {
    words(&[value as i64, (value >> 64) as i64])
}

fn divide(call: &mut Call, operator: fn(i128, i128) -> i128) -> Step<Results> {
    match (wide_argument(call)?, wide_argument(call)?) {
        (_, 0) => failed_division(0),
        (dividend, divisor) => wide(operator(dividend, divisor)),
    }
}

fn from_signed<F: Real>(call: &mut Call) -> Step<Results> {
    real(F::from_i128(wide_argument(call)?).value)
}

fn from_unsigned<F: Real>(call: &mut Call) -> Step<Results> {
    real(F::from_u128(wide_argument(call)? as u128).value)
}

/// A number that the type can hold has the same bits, signed or not.
fn to_wide<F: Real>(call: &mut Call) -> Step<Results> {
    let number = call.real::<F>()?;
    let magnitude = number.abs().to_u128(128).value as i128;
    wide(if number.is_negative() { magnitude.wrapping_neg() } else { magnitude })
}

/// The parts of `a + bi` and of `c + di`.
fn operands<F: Real>(call: &mut Call) -> Step<[F; 4]> {
    Ok([call.real()?, call.real()?, call.real()?, call.real()?])
}

/// Two `float`s share one register.
fn complex<F: Real>(parts: [F; 2]) -> Step<Results> {
    if F::BITS == 32 {
        let bits = parts[0].to_bits() | parts[1].to_bits() << 32;
        return Ok(smallvec![Value::Bits(ValueType::F64, bits as i64)]);
    }
    Ok(parts.into_iter().map(Real::into_value).collect())
}

/// The textbook formula, mended as Annex G of the C standard asks: an infinite operand gives an
/// infinite result, even where that formula gives NaN.
fn product<F: Real>([a, b, c, d]: [F; 4]) -> [F; 2] {
    let result = plain_product([a, b], [c, d]);
    let terms = [(a, c), (b, d), (a, d), (b, c)].map(|(x, y)| apply(Multiply, x, y));
    if !is_nan(result) || !(is_infinite(&[a, b, c, d]) || is_infinite(&terms)) {
        return result;
    }
    let mend = |parts: [F; 2]| match is_infinite(&parts) {
        true => direction(parts),
        false => parts.map(|part| if part.is_nan() { F::ZERO.copy_sign(part) } else { part }),
    };
    scale(Multiply, plain_product(mend([a, b]), mend([c, d])), F::INFINITY)
}

/// Smith's method (1962), which avoids needless overflow, with Annex G's zeros and infinities.
fn quotient<F: Real>([a, b, c, d]: [F; 4]) -> [F; 2] {
    let one = F::from_u128(1).value;
    let factor =
        if c.abs() < d.abs() { [apply(Divide, c, d), -one] } else { [one, -apply(Divide, d, c)] };
    let result = scale(Divide, plain_product([a, b], factor), plain_product([c, d], factor)[0]);
    let is_finite = |x: F, y: F| x.is_finite() && y.is_finite();
    if !is_nan(result) {
        result
    } else if c.is_zero() && d.is_zero() && !is_nan([a, b]) {
        scale(Multiply, [a, b], F::INFINITY.copy_sign(c))
    } else if is_infinite(&[a, b]) && is_finite(c, d) {
        scale(Multiply, plain_product(direction([a, b]), [c, -d]), F::INFINITY)
    } else if is_infinite(&[c, d]) && is_finite(a, b) {
        scale(Multiply, plain_product([a, b], direction([c, -d])), F::ZERO)
    } else {
        result
    }
}

fn plain_product<F: Real>([a, b]: [F; 2], [c, d]: [F; 2]) -> [F; 2] {
    let times = |x, y| apply(Multiply, x, y);
    [apply(Subtract, times(a, c), times(b, d)), apply(Add, times(a, d), times(b, c))]
}

fn scale<F: Real>(operator: FloatOperator, parts: [F; 2], by: F) -> [F; 2] {
    parts.map(|part| apply(operator, part, by))
}

/// Of an infinite number: one for each infinite part and zero for any other, with their signs.
fn direction<F: Real>(parts: [F; 2]) -> [F; 2] {
    parts.map(|part| F::from_u128(part.is_infinite().into()).value.copy_sign(part))
}

fn is_nan<F: Real>(parts: [F; 2]) -> bool {
    parts.iter().all(|part| part.is_nan())
}

fn is_infinite<F: Real>(parts: &[F]) -> bool {
    parts.iter().any(|part| part.is_infinite())
}
