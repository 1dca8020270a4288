//! The builtins that classify floating numbers, make special ones, and work on their signs.

use super::library;
use super::site::Site;
use crate::base::ir::FloatUnary;
use crate::front::builtins::FloatOperation;
use crate::front::typing::operations::builder::{Builder, integer_of_size};
use crate::front::typing::operations::constant::Number;
use crate::front::typing::operations::conversions::common_type;
use crate::front::typing::state::Checked;
use crate::front::typing::tree::BinaryOperator::{BitAnd, BitOr, ShiftRight};
use crate::front::typing::tree::Comparison::{self, *};
use crate::front::typing::tree::{ExpressionId, ExpressionKind, PlaceKind};
use crate::front::typing::types::Type;

pub fn lower(build: &mut Builder, operation: FloatOperation, site: &Site) -> Checked<ExpressionId> {
    use FloatOperation::*;
    let (arguments, result) = (&site.arguments, site.signature.result);
    Ok(match operation {
        IsNan | IsInfinite | InfinitySign | IsFinite | IsNormal | SignBit => {
            let value = floating_argument(build, site, 0)?;
            test(build, operation, value)
        }
        Classify => classify(build, site)?,
        IsGreater => compare(build, Greater, site)?,
        IsGreaterOrEqual => compare(build, GreaterOrEqual, site)?,
        IsLess => compare(build, Less, site)?,
        IsLessOrEqual => compare(build, LessOrEqual, site)?,
        IsUnordered => compare(build, Unordered, site)?,
        IsLessOrGreater => {
            let [left, right] = comparable(build, site)?.map(|operand| build.hold(operand));
            let [less, greater] = [Less, Greater].map(|order| build.compare(order, left, right));
            build.node(ExpressionKind::Or(less, greater), Type::INT)
        }
        Infinity => build.with_bits(Encoding::of(result).infinity, result),
        QuietNan | SignalingNan => nan(build, operation == QuietNan, site)?,
        Absolute => absolute(build, arguments[0]),
        CopySign => copy_sign(build, arguments[0], arguments[1]),
        SquareRoot => square_root(build, site)?,
        Complex => complex(build, site)?,
        Part(part) => {
            let (body, whole) = (&mut build.cx.body, arguments[0]);
            let whole = body.place(PlaceKind::Temporary(whole), body.type_of(whole), site.span);
            body.read(PlaceKind::Part(whole, part.into()), result, site.span)
        }
        Conjugate => build.node(ExpressionKind::Complement(arguments[0]), result),
    })
}

/// The bits of some numbers in one format.
struct Encoding {
    negative_zero: u128,
    infinity: u128,
    least_normal: u128,
    /// The bit that makes a NaN quiet. Its payload lies below.
    quiet: u128,
}

impl Encoding {
    fn of(type_: Type) -> Encoding {
        // Only the x87's format stores the one that leads the significand.
        let (width, exponent_start, leading_one, quiet) = match type_ {
            Type::FLOAT => (32, 23, 0, 1 << 22),
            Type::DOUBLE => (64, 52, 0, 1 << 51),
            _ => (80, 64, 1 << 63, 1 << 62),
        };
        let (negative_zero, least_exponent) = (1 << (width - 1), 1 << exponent_start);
        Encoding {
            negative_zero,
            infinity: (negative_zero - least_exponent) | leading_one,
            least_normal: least_exponent | leading_one,
            quiet,
        }
    }
}

fn floating_argument(build: &mut Builder, site: &Site, index: usize) -> Checked<ExpressionId> {
    match build.cx.types.as_floating(build.type_of(site.arguments[index])) {
        Some(_) => Ok(build.hold(site.arguments[index])),
        None => Err(site.mismatch(build.cx, index, "a real floating number")),
    }
}

fn test(build: &mut Builder, question: FloatOperation, value: ExpressionId) -> ExpressionId {
    let encoding = Encoding::of(build.type_of(value));
    let magnitude_is = |build: &mut Builder, comparison, bits| {
        let (magnitude, bound) =
            (absolute(build, value), build.with_bits(bits, build.type_of(value)));
        build.compare(comparison, magnitude, bound)
    };
    match question {
        FloatOperation::IsNan => build.compare(Unordered, value, value),
        FloatOperation::IsInfinite => magnitude_is(build, Equal, encoding.infinity),
        FloatOperation::IsFinite => magnitude_is(build, Less, encoding.infinity),
        FloatOperation::IsNormal => {
            let is_large = magnitude_is(build, GreaterOrEqual, encoding.least_normal);
            let is_finite = magnitude_is(build, Less, encoding.infinity);
            build.binary(BitAnd, is_large, is_finite)
        }
        FloatOperation::InfinitySign => {
            let is_infinite = magnitude_is(build, Equal, encoding.infinity);
            let (is_negative, negated) = (sign_bit(build, value), build.negate(is_infinite));
            build.choose(is_negative, negated, is_infinite)
        }
        _ => sign_bit(build, value),
    }
}

/// `__builtin_fpclassify(nan, infinite, normal, subnormal, zero, value)`
fn classify(build: &mut Builder, site: &Site) -> Checked<ExpressionId> {
    use FloatOperation::{IsInfinite, IsNan, IsNormal};
    let answers = [0, 1, 2, 3, 4].map(|index| build.hold(site.arguments[index]));
    let value = floating_argument(build, site, 5)?;
    let tiny = build.choose(value, answers[3], answers[4]);
    Ok([IsNan, IsInfinite, IsNormal].into_iter().zip(answers).rfold(
        tiny,
        |rest, (question, answer)| {
            let holds = test(build, question, value);
            build.choose(holds, answer, rest)
        },
    ))
}

fn compare(build: &mut Builder, comparison: Comparison, site: &Site) -> Checked<ExpressionId> {
    let [left, right] = comparable(build, site)?;
    Ok(build.compare(comparison, left, right))
}

/// The two arguments in their common type, which must be a floating one.
fn comparable(build: &mut Builder, site: &Site) -> Checked<[ExpressionId; 2]> {
    let operands = [site.arguments[0], site.arguments[1]];
    if let Some(index) =
        operands.iter().position(|&side| !build.cx.types.is_real(build.type_of(side)))
    {
        return Err(site.mismatch(build.cx, index, "a real number"));
    }
    let type_ = common_type(build.cx, operands[0], operands[1]);
    if build.cx.types.as_floating(type_).is_none() {
        return Err(site.mismatch(build.cx, 0, "a real floating number"));
    }
    Ok(operands.map(|operand| build.convert(operand, type_)))
}

/// The argument spells the payload. A quiet NaN with any other text is left to the library.
fn nan(build: &mut Builder, is_quiet: bool, site: &Site) -> Checked<ExpressionId> {
    let Encoding { infinity, quiet, .. } = Encoding::of(site.signature.result);
    let payload = library::literal_text(build.cx, site.arguments[0]).and_then(parse_payload);
    let fraction = match payload.map(|payload| payload & (quiet - 1)) {
        Some(payload) if is_quiet => payload | quiet,
        // With no bit at all, it would be an infinity.
        Some(0) => quiet >> 1,
        Some(payload) => payload,
        None if is_quiet => return library::call(build.cx, site, &site.arguments),
        None => return Err(site.mismatch(build.cx, 0, "a string literal that spells a number")),
    };
    Ok(build.with_bits(infinity | fraction, site.signature.result))
}

fn parse_payload(text: &[u8]) -> Option<u128> {
    let text = str::from_utf8(text).ok()?.to_ascii_lowercase();
    match text.strip_prefix("0x") {
        Some(digits) => u128::from_str_radix(digits, 16).ok(),
        None if text.is_empty() => Some(0),
        None => u128::from_str_radix(&text, if text.starts_with('0') { 8 } else { 10 }).ok(),
    }
}

/// One for a negative number, also for such a zero or NaN.
fn sign_bit(build: &mut Builder, value: ExpressionId) -> ExpressionId {
    let (type_, size) = (build.type_of(value), build.size_of(value));
    if let Some(number) = build.constant(value) {
        let is_negative = number.bits() & Encoding::of(type_).negative_zero != 0;
        return build.number(is_negative.into(), Type::INT);
    }
    let sign = if type_ == Type::LONG_DOUBLE {
        let address = build.in_memory(value);
        let last_byte = build.place_at(address, 9, integer_of_size(1, false));
        let last_byte = build.read(last_byte);
        let last_byte = build.convert(last_byte, Type::INT);
        build.binary_with(ShiftRight, last_byte, 7)
    } else {
        let bits = build.reinterpret(value, integer_of_size(size, false));
        build.binary_with(ShiftRight, bits, (8 * size - 1).into())
    };
    build.convert(sign, Type::INT)
}

fn absolute(build: &mut Builder, value: ExpressionId) -> ExpressionId {
    match build.type_of(value) {
        Type::LONG_DOUBLE => {
            let positive = build.number(0, Type::LONG_DOUBLE);
            copy_sign(build, value, positive)
        }
        type_ => build.node(ExpressionKind::FloatUnary(FloatUnary::Absolute, value), type_),
    }
}

fn copy_sign(build: &mut Builder, magnitude: ExpressionId, sign: ExpressionId) -> ExpressionId {
    let type_ = build.type_of(magnitude);
    if type_ == Type::LONG_DOUBLE {
        let operands @ [magnitude, _] = [magnitude, sign].map(|operand| build.hold(operand));
        let [own, wanted] = operands.map(|operand| sign_bit(build, operand));
        let (differ, negated) = (build.compare(NotEqual, own, wanted), build.negate(magnitude));
        return build.choose(differ, negated, magnitude);
    }
    let (word, mask) =
        (integer_of_size(build.size_of(sign), false), Encoding::of(type_).negative_zero);
    let [magnitude, sign] = [(magnitude, !mask), (sign, mask)].map(|(operand, mask)| {
        let bits = build.reinterpret(operand, word);
        build.binary_with(BitAnd, bits, mask.cast_signed())
    });
    let bits = build.binary(BitOr, magnitude, sign);
    build.reinterpret(bits, type_)
}

/// For a negative number the library is still called, so that it sets `errno`.
fn square_root(build: &mut Builder, site: &Site) -> Checked<ExpressionId> {
    let type_ = site.signature.result;
    if type_ == Type::LONG_DOUBLE {
        return library::call(build.cx, site, &site.arguments);
    }
    let value = build.hold(site.arguments[0]);
    let root = match build.constant(value) {
        Some(Number::Real(real)) if type_ == Type::FLOAT => {
            build.with_bits(f32::from_bits(real.bits as u32).sqrt().to_bits().into(), type_)
        }
        Some(number) => {
            build.with_bits(f64::from_bits(number.bits() as u64).sqrt().to_bits().into(), type_)
        }
        None => build.node(ExpressionKind::FloatUnary(FloatUnary::SquareRoot, value), type_),
    };
    let is_negative = build.compare_with(Less, value, 0);
    let is_negative =
        build.node(ExpressionKind::Expect(is_negative, false), build.type_of(is_negative));
    let failure = library::call(build.cx, site, &[value])?;
    Ok(build.choose(is_negative, failure, root))
}

fn complex(build: &mut Builder, site: &Site) -> Checked<ExpressionId> {
    let real = floating_argument(build, site, 0)?;
    let (part, imaginary) = (build.type_of(real), site.arguments[1]);
    if build.type_of(imaginary) != part {
        let wanted = build.cx.quote(part);
        return Err(site.mismatch(build.cx, 1, &wanted));
    }
    let type_ = build.cx.types.complex_of(part);
    Ok(build.node(ExpressionKind::Complex(real, imaginary), type_))
}
