//! The digits that `%f`, `%e`, `%g` and `%a` give the magnitude of a finite number. They are
//! exact, and a tie rounds to even. `keeps_point` is the flag `#`.

use rustc_apfloat::Float;
use rustc_apfloat::ieee::Double;

use crate::inspect::interp::extended::decompose;
use crate::inspect::interp::value::{LongDouble, Real};

pub fn fixed(number: LongDouble, precision: usize, keeps_point: bool) -> String {
    let exact = Decimal::of(number);
    let rounded = exact.rounded(exact.point + precision as i64);
    let whole = rounded.digits_in(0.min(rounded.point - 1)..rounded.point);
    join(&whole, &rounded.digits_in(rounded.point..rounded.point + precision as i64), keeps_point)
}

pub fn scientific(number: LongDouble, precision: usize, keeps_point: bool) -> String {
    let count = precision as i64 + 1;
    let rounded = Decimal::of(number).rounded(count);
    let significand = join(&rounded.digits_in(0..1), &rounded.digits_in(1..count), keeps_point);
    format!("{significand}e{:+03}", rounded.point - 1)
}

/// `precision` counts the significant digits.
pub fn general(number: LongDouble, precision: usize, keeps_point: bool) -> String {
    let count = precision.max(1) as i64;
    let Decimal { digits, point } = Decimal::of(number).rounded(count);
    let shown = if keeps_point { count } else { digits.len().max(1) as i64 };
    if (-3..=count).contains(&point) {
        fixed(number, (shown - point).max(0) as usize, keeps_point)
    } else {
        scientific(number, shown as usize - 1, keeps_point)
    }
}

/// glibc puts one bit of a `double` before the point, and four of a `long double`.
pub fn hexadecimal(
    number: LongDouble,
    is_long: bool,
    precision: Option<usize>,
    keeps_point: bool,
) -> String {
    let (mut significand, mut exponent, mut places) = if is_long {
        let (significand, exponent) = decompose(number);
        (u128::from(significand), exponent + 60, 15)
    } else {
        let bits = Double::narrow(number.abs()).to_bits();
        let (fraction, biased) = (bits & ((1 << 52) - 1), (bits >> 52) as i32);
        (fraction | u128::from(biased > 0) << 52, biased.max(1) - Double::MAX_EXP, 13)
    };
    if let Some(precision) = precision.filter(|&precision| precision < places) {
        let dropped = 4 * (places - precision);
        let is_odd = significand >> dropped & 1;
        significand = (significand + (1 << (dropped - 1)) - 1 + is_odd) >> dropped;
        places = precision;
        if significand >> (4 * places) > 0xf {
            (significand, exponent) = (significand >> 4, exponent + 4);
        }
    }
    let digits = format!("{significand:0length$x}", length = places + 1);
    let fraction = digits[1..].trim_end_matches('0');
    let zeros = "0".repeat(precision.unwrap_or(0).saturating_sub(fraction.len()));
    let exponent = if number.is_zero() { 0 } else { exponent };
    format!("{}p{exponent:+}", join(&digits[..1], &[fraction, &zeros].concat(), keeps_point))
}

fn join(whole: &str, fraction: &str, keeps_point: bool) -> String {
    [whole, if keeps_point || !fraction.is_empty() { "." } else { "" }, fraction].concat()
}

/// `0.digits * 10^point`. Neither the first digit nor the last is zero.
struct Decimal {
    digits: Vec<u8>,
    point: i64,
}

impl Decimal {
    fn new(mut digits: Vec<u8>, point: i64) -> Decimal {
        digits.truncate(digits.iter().rposition(|&digit| digit != 0).map_or(0, |last| last + 1));
        Decimal { point: if digits.is_empty() { 1 } else { point }, digits }
    }

    /// Dividing by two is multiplying by five and moving the point.
    fn of(number: LongDouble) -> Decimal {
        let (significand, exponent) = decompose(number);
        let mut digits: Vec<_> = significand.to_string().bytes().rev().map(|c| c - b'0').collect();
        let mut remaining = if significand == 0 { 0 } else { exponent.unsigned_abs() };
        while remaining > 0 {
            let step = remaining.min(25);
            multiply(&mut digits, if exponent < 0 { 5u64 } else { 2 }.pow(step));
            remaining -= step;
        }
        digits.reverse();
        let point = digits.len() as i64 + i64::from(exponent.min(0));
        Decimal::new(digits, point)
    }

    fn rounded(&self, count: i64) -> Decimal {
        let Ok(count) = usize::try_from(count) else { return Decimal::new(Vec::new(), 1) };
        let (kept, dropped) = self.digits.split_at(count.min(self.digits.len()));
        let is_odd = kept.last().is_some_and(|digit| digit % 2 == 1);
        if dropped < &[5] || (dropped == [5] && !is_odd) {
            return Decimal::new(kept.to_vec(), self.point);
        }
        match kept.iter().rposition(|&digit| digit != 9) {
            Some(last) => Decimal::new([&kept[..last], &[kept[last] + 1]].concat(), self.point),
            None => Decimal::new(vec![1], self.point + 1),
        }
    }

    /// Zeros lie on both sides of the digits.
    fn digits_in(&self, range: std::ops::Range<i64>) -> String {
        let digit = |index| self.digits.get(usize::try_from(index).ok()?);
        range.map(|index| char::from(b'0' + digit(index).unwrap_or(&0))).collect()
    }
}

/// The least significant digit comes first.
fn multiply(digits: &mut Vec<u8>, factor: u64) {
    let mut carry = 0;
    for digit in digits.iter_mut() {
        carry += u64::from(*digit) * factor;
        (*digit, carry) = ((carry % 10) as u8, carry / 10);
    }
    while carry > 0 {
        digits.push((carry % 10) as u8);
        carry /= 10;
    }
}
