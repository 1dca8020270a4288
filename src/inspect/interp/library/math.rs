//! <math.h>. The functions that have an exact result exist in all three precisions. The others
//! are computed as `double`, and their last bit may differ from glibc's.

use rustc_apfloat::ieee::{Double, Single};
use rustc_apfloat::{Category, Float, Round};

use super::Function;
use super::call::{Call, errno, int, real, word};
use crate::base::ir::{Size, ValueType};
use crate::inspect::interp::extended::{self, decompose};
use crate::inspect::interp::stop::Step;
use crate::inspect::interp::value::{LongDouble, Real, Results};

pub fn find(name: &str) -> Option<Function> {
    (exact::<Double>(name).or_else(|| inexact::<Double>(name)))
        .or_else(|| exact::<Single>(name.strip_suffix('f')?))
        .or_else(|| inexact::<Single>(name.strip_suffix('f')?))
        .or_else(|| exact::<LongDouble>(name.strip_suffix('l')?))
}

fn exact<F: Real>(name: &str) -> Option<Function> {
    use Round::*;
    Some(match name {
        "fabs" => |call| real(call.real::<F>()?.abs()),
        "copysign" => |call| real(call.real::<F>()?.copy_sign(call.real()?)),
        "fmin" => |call| real(call.real::<F>()?.min(call.real()?)),
        "fmax" => |call| real(call.real::<F>()?.max(call.real()?)),
        "fma" => |call| real(call.real::<F>()?.mul_add(call.real()?, call.real()?).value),
        "fmod" => |call| checked(call, |[left, right]: [F; 2]| left.c_fmod(right).value),
        "remainder" => |call| checked(call, |[left, right]: [F; 2]| left.ieee_rem(right).value),
        "sqrt" => |call| checked(call, |[number]| square_root::<F>(number)),
        "floor" => |call| real(whole::<F>(call, TowardNegative)?),
        "ceil" => |call| real(whole::<F>(call, TowardPositive)?),
        "trunc" => |call| real(whole::<F>(call, TowardZero)?),
        "round" => |call| real(whole::<F>(call, NearestTiesToAway)?),
        "rint" | "nearbyint" => |call| real(whole::<F>(call, NearestTiesToEven)?),
        "lround" | "llround" => |call| long(whole::<F>(call, NearestTiesToAway)?),
        "lrint" | "llrint" => |call| long(whole::<F>(call, NearestTiesToEven)?),
        "ldexp" | "scalbn" => |call| real(call.real::<F>()?.scalbn(call.int()?)),
        "frexp" => split_exponent::<F>,
        "modf" => split_fraction::<F>,
        "nextafter" => next_after::<F>,
        "nan" => |_| real(F::NAN),
        // glibc's macros call these where the compiler has no builtin.
        "isnan" | "__isnan" => |call| int(call.real::<F>()?.is_nan()),
        "finite" | "__finite" => |call| int(call.real::<F>()?.is_finite()),
        "__signbit" => |call| int(call.real::<F>()?.is_negative()),
        "isinf" | "__isinf" => |call| {
            let number = call.real::<F>()?;
            int(i32::from(number.is_pos_infinity()) - i32::from(number.is_neg_infinity()))
        },
        "__fpclassify" => |call| {
            let number = call.real::<F>()?;
            int(match number.category() {
                Category::NaN => 0,
                Category::Infinity => 1,
                Category::Zero => 2,
                Category::Normal => 3 + i32::from(number.is_normal()),
            })
        },
        _ => return None,
    })
}

fn inexact<F: Real>(name: &str) -> Option<Function> {
    macro_rules! table {
        ($($function:ident($($operand:ident),*))*) => {
            match name {
                $(stringify!($function) => Some(|call| checked(call, |[$($operand),*]| {
                    from_host::<F>(libm::$function($(to_host($operand)),*))
                })),)*
                _ => None,
            }
        };
    }
    table! {
        sin(x) cos(x) tan(x) asin(x) acos(x) atan(x) atan2(y, x)
        sinh(x) cosh(x) tanh(x) asinh(x) acosh(x) atanh(x)
        exp(x) exp2(x) expm1(x) log(x) log2(x) log10(x) log1p(x)
        pow(x, y) cbrt(x) hypot(x, y) fdim(x, y) erf(x) erfc(x) tgamma(x) lgamma(x)
    }
}

fn to_host(number: impl Real) -> f64 {
    f64::from_bits(Double::narrow(number.widen()).to_bits() as u64)
}

fn from_host<F: Real>(number: f64) -> F {
    F::narrow(Double::from_bits(number.to_bits().into()).widen())
}

/// Applies a function that may meet an error of domain or of range.
fn checked<F: Real, const COUNT: usize>(
    call: &mut Call,
    function: impl Fn([F; COUNT]) -> F,
) -> Step<Results> {
    let mut operands = [F::ZERO; COUNT];
    for operand in &mut operands {
        *operand = call.real()?;
    }
    let result = function(operands);
    if result.is_nan() && !operands.iter().any(|operand| operand.is_nan()) {
        return call.set_errno(errno::EDOM).and(real(-F::NAN));
    }
    if result.is_infinite() && operands.iter().all(|operand| operand.is_finite()) {
        call.set_errno(errno::ERANGE)?;
    }
    real(result)
}

fn whole<F: Real>(call: &mut Call, direction: Round) -> Step<F> {
    Ok(call.real::<F>()?.round_to_integral(direction).value)
}

fn long(number: impl Real) -> Step<Results> {
    word(extended::to_bits(ValueType::I64, number.widen()))
}

fn square_root<F: Real>(number: F) -> F {
    if number < F::ZERO {
        return F::NAN;
    }
    if F::BITS <= 64 || !number.is_finite_non_zero() {
        return from_host(to_host(number).sqrt());
    }
    // An even exponent can be halved, and the root of the integer then has 64 bits.
    let (significand, exponent) = decompose(number.widen());
    let shift = u128::from(significand).leading_zeros() as i32;
    let shift = shift - (exponent - shift).rem_euclid(2);
    let square = u128::from(significand) << shift;
    let root = square.isqrt();
    let rounded = root + u128::from(square - root * root > root);
    F::from_u128(rounded).value.scalbn((exponent - shift) / 2)
}

fn split_exponent<F: Real>(call: &mut Call) -> Step<Results> {
    let (number, result, mut exponent) = (call.real::<F>()?, call.word()?, 0);
    let fraction = if number.is_finite_non_zero() { number.frexp(&mut exponent) } else { number };
    call.memory().store(result, Size::Long, exponent.into()).and(real(fraction))
}

fn split_fraction<F: Real>(call: &mut Call) -> Step<Results> {
    let (number, result) = (call.real::<F>()?, call.word()?);
    let whole = number.round_to_integral(Round::TowardZero).value;
    let fraction = if number.is_infinite() { F::ZERO } else { (number - whole).value };
    call.memory().store_real(result, whole).and(real(fraction.copy_sign(number)))
}

fn next_after<F: Real>(call: &mut Call) -> Step<Results> {
    let (from, toward) = (call.real::<F>()?, call.real::<F>()?);
    real(match from.partial_cmp(&toward) {
        Some(std::cmp::Ordering::Less) => from.next_up().value,
        Some(std::cmp::Ordering::Greater) => from.next_down().value,
        Some(std::cmp::Ordering::Equal) => toward,
        None => F::NAN,
    })
}
