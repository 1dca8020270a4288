//! The numbers of <stdlib.h>: reading them from text, `abs`, `div` and `rand`.

use std::collections::VecDeque;

use rustc_apfloat::ieee::{Double, Single};
use rustc_apfloat::{Round, Status};

use super::Function;
use super::call::{Call, errno, int, real, word, words};
use super::characters::is_space;
use crate::base::ir::Signedness::{self, Signed, Unsigned};
use crate::base::ir::{BinaryOperator, Size, Width};
use crate::inspect::interp::stop::{Step, failed_division};
use crate::inspect::interp::value::{LongDouble, Real, Results};

pub fn find(name: &str) -> Option<Function> {
    Some(match name {
        "atoi" => |call| int(convert(call, |text| integer(text, 10, Signed))?),
        "atol" | "atoll" => |call| word(convert(call, |text| integer(text, 10, Signed))?),
        "atof" => |call| real(convert(call, floating::<Double>)?),
        "strtol" | "strtoll" | "strtoimax" => |call| string_to_integer(call, Signed),
        "strtoul" | "strtoull" | "strtoumax" => |call| string_to_integer(call, Unsigned),
        "strtof" => string_to_real::<Single>,
        "strtod" => string_to_real::<Double>,
        "strtold" => string_to_real::<LongDouble>,
        "abs" => |call| int(call.int()?.wrapping_abs()),
        "labs" | "llabs" | "imaxabs" => |call| word(call.word()?.wrapping_abs()),
        "div" => |call| {
            let [quotient, remainder] = divide(call, Width::W32)?;
            word(Size::Long.zero_extend(quotient) | remainder << 32)
        },
        "ldiv" | "lldiv" | "imaxdiv" => |call| words(&divide(call, Width::W64)?),
        "rand" | "random" => |call| word(call.library().random.next().into()),
        "srand" | "srandom" => |call| {
            call.library().random = Random::new(call.int()?);
            words(&[])
        },
        _ => return None,
    })
}

/// A number at the start of some text.
pub struct Parsed<T> {
    pub value: T,
    /// Zero if there is no number.
    pub length: usize,
    is_out_of_range: bool,
}

/// Parses the string that the next argument points to.
fn convert<T>(call: &mut Call, parse: impl Fn(&[u8]) -> Parsed<T>) -> Step<T> {
    let start = call.word()?;
    parse_at(call, start, 0, parse)
}

/// Stores where the number ends, unless `end_pointer` is null.
fn parse_at<T>(
    call: &mut Call,
    start: i64,
    end_pointer: i64,
    parse: impl Fn(&[u8]) -> Parsed<T>,
) -> Step<T> {
    let text = call.memory().rest(start);
    let spaces = text.iter().take_while(|byte| is_space(byte)).count();
    let Parsed { value, length, is_out_of_range } = parse(&text[spaces..]);
    // The byte that ends the number is read too.
    call.memory().load(start.wrapping_add((spaces + length) as i64), Size::Byte)?;
    if end_pointer != 0 {
        let end = if length == 0 { start } else { start + (spaces + length) as i64 };
        call.memory().store(end_pointer, Size::Quad, end)?;
    }
    if is_out_of_range {
        call.set_errno(errno::ERANGE)?;
    }
    Ok(value)
}

fn string_to_integer(call: &mut Call, signedness: Signedness) -> Step<Results> {
    let ([start, end_pointer], radix) = (call.words()?, call.int()? as u32);
    if radix == 1 || radix > 36 {
        return call.set_errno(errno::EINVAL).and(word(0));
    }
    word(parse_at(call, start, end_pointer, |text| integer(text, radix, signedness))?)
}

fn string_to_real<F: Real>(call: &mut Call) -> Step<Results> {
    let [start, end_pointer] = call.words()?;
    real(parse_at(call, start, end_pointer, floating::<F>)?)
}

fn after_sign(text: &[u8]) -> &[u8] {
    if let [b'+' | b'-', rest @ ..] = text { rest } else { text }
}

fn after_digits(text: &[u8], radix: u32) -> &[u8] {
    &text[text.iter().take_while(|&&byte| char::from(byte).is_digit(radix)).count()..]
}

fn after_word<'t>(text: &'t [u8], word: &str) -> Option<&'t [u8]> {
    let (start, rest) = text.split_at_checked(word.len())?;
    start.eq_ignore_ascii_case(word.as_bytes()).then_some(rest)
}

/// A `radix` of zero is chosen by the prefix, as in C.
pub fn integer(text: &[u8], radix: u32, signedness: Signedness) -> Parsed<i64> {
    let unsigned = after_sign(text);
    let hexadecimal =
        after_word(unsigned, "0x").filter(|rest| rest.first().is_some_and(u8::is_ascii_hexdigit));
    let (digits, radix) = match (radix, hexadecimal) {
        (0 | 16, Some(rest)) => (rest, 16),
        (0, None) => (unsigned, if unsigned.starts_with(b"0") { 8 } else { 10 }),
        _ => (unsigned, radix),
    };
    let magnitude = digits
        .iter()
        .map_while(|&byte| char::from(byte).to_digit(radix))
        .fold(0i128, |sum, digit| sum.saturating_mul(radix.into()).saturating_add(digit.into()));
    let exact = if text.starts_with(b"-") { -magnitude } else { magnitude };
    let value = match signedness {
        Signed => exact.clamp(i64::MIN.into(), i64::MAX.into()),
        Unsigned if magnitude > u64::MAX.into() => u64::MAX.into(),
        Unsigned => exact,
    };
    let rest = after_digits(digits, radix).len();
    let length = if rest == digits.len() { 0 } else { text.len() - rest };
    Parsed { value: value as i64, length, is_out_of_range: value != exact }
}

pub fn floating<F: Real>(text: &[u8]) -> Parsed<F> {
    let unsigned = after_sign(text);
    let infinity = after_word(unsigned, "infinity").or_else(|| after_word(unsigned, "inf"));
    let found = (infinity.map(|rest| (Status::OK.and(F::INFINITY), rest)))
        .or_else(|| Some((Status::OK.and(F::NAN), after_word(unsigned, "nan")?)))
        .or_else(|| {
            let hexadecimal = after_word(unsigned, "0x").and_then(|rest| literal(rest, 16));
            let (rest, suffix) = hexadecimal.or_else(|| literal(unsigned, 10))?;
            let spelling = String::from_utf8_lossy(&unsigned[..unsigned.len() - rest.len()]);
            Some((F::from_str_r(&(spelling + suffix), Round::NearestTiesToEven).ok()?, rest))
        });
    let Some((number, rest)) = found else {
        return Parsed { value: F::ZERO, length: 0, is_out_of_range: false };
    };
    Parsed {
        value: if text.starts_with(b"-") { -number.value } else { number.value },
        length: text.len() - rest.len(),
        is_out_of_range: number.status.intersects(Status::OVERFLOW | Status::UNDERFLOW),
    }
}

/// Gives what follows the digits, point and exponent, and an exponent to add if there is none.
fn literal(text: &[u8], radix: u32) -> Option<(&[u8], &'static str)> {
    let after_whole = after_digits(text, radix);
    let fraction = after_whole.strip_prefix(b".");
    let rest = fraction.map_or(after_whole, |fraction| after_digits(fraction, radix));
    if text.len() - rest.len() == usize::from(fraction.is_some()) {
        return None;
    }
    let default = if radix == 16 { "p0" } else { "e0" };
    let exponent = after_word(rest, &default[..1]).map(after_sign);
    match exponent.filter(|digits| digits.first().is_some_and(u8::is_ascii_digit)) {
        Some(digits) => Some((after_digits(digits, 10), "")),
        None => Some((rest, default)),
    }
}

/// The quotient and the remainder.
fn divide(call: &mut Call, width: Width) -> Step<[i64; 2]> {
    let [dividend, divisor] = call.words()?.map(|word| width.wrap(word));
    match BinaryOperator::Divide(Signed).apply(width, dividend, divisor) {
        Some(quotient) => Ok([quotient, dividend % divisor]),
        None => failed_division(divisor),
    }
}

/// A lagged Fibonacci generator with lags 31 and 3, seeded so that it gives glibc's numbers.
pub struct Random(VecDeque<i32>);

impl Random {
    pub fn new(seed: i32) -> Random {
        let step = |&last: &i32| Some((i64::from(last) * 16807).rem_euclid(i32::MAX.into()) as i32);
        let first = if seed == 0 { 1 } else { seed };
        let mut random = Random(std::iter::successors(Some(first), step).take(31).collect());
        random.0.rotate_left(3);
        (0..310).for_each(|_| _ = random.next());
        random
    }

    fn next(&mut self) -> u32 {
        let sum = self.0[0].wrapping_add(self.0[28]);
        self.0.pop_front();
        self.0.push_back(sum);
        sum as u32 >> 1
    }
}
