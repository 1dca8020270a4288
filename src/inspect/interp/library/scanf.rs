//! `scanf` and its family.

use rustc_apfloat::ieee::{Double, Single};

use super::call::{Call, EOF, int};
use super::characters::is_space;
use super::format::{Format, Length, unknown_conversion};
use super::stream::{Device, Standard, Stream};
use super::{Function, numbers, stdio};
use crate::base::ir::Signedness::{self, Signed, Unsigned};
use crate::base::ir::Size;
use crate::inspect::interp::stop::Step;
use crate::inspect::interp::value::{LongDouble, Real, Results};

pub fn find(name: &str) -> Option<Function> {
    Some(match name {
        "scanf" | "vscanf" | "fscanf" | "vfscanf" => |call| {
            let stream = stdio::stream_or(call, !call.name.contains("fs"), Standard::Input)?;
            let format = call.string()?;
            let outcome = scan(call.library().files.for_reading(stream)?, Format(&format))?;
            assign(call, outcome)
        },
        "sscanf" | "vsscanf" => |call| {
            let (text, format) = (call.string()?, call.string()?);
            let outcome = scan(&mut Stream::new(Device::Input(&mut &text[..])), Format(&format))?;
            assign(call, outcome)
        },
        _ => return None,
    })
}

/// The bytes to store through each argument, and the function's result.
type Outcome = (Vec<Vec<u8>>, i64);

fn assign(call: &mut Call, (values, result): Outcome) -> Step<Results> {
    if call.name.contains('v') {
        call.follow_va_list()?;
    }
    for bytes in values {
        let address = call.word()?;
        call.memory().store_bytes(address, &bytes)?;
    }
    int(result)
}

fn scan(stream: &mut Stream, mut format: Format) -> Step<Outcome> {
    let mut scanner = Scanner { stream, count: 0 };
    let (mut values, mut assigned) = (Vec::new(), 0);
    while let Some(byte) = format.next() {
        let is_matched = if is_space(&byte) {
            scanner.skip_spaces();
            true
        } else if byte != b'%' || format.skip(b'%') {
            if byte == b'%' {
                scanner.skip_spaces();
            }
            scanner.take(1, |&next| next == byte).is_some()
        } else {
            let (is_dropped, width, length) = (format.skip(b'*'), format.number(), format.length());
            let letter = format.next().unwrap_or(0);
            let value = scanner.convert(letter, width, length, &mut format)?;
            let is_matched = value.is_some();
            assigned += i64::from(is_matched && !is_dropped && letter != b'n');
            values.extend(value.filter(|_| !is_dropped));
            is_matched
        };
        if !is_matched {
            let is_at_end = assigned == 0 && scanner.stream.is_at_end;
            return Ok((values, if is_at_end { EOF } else { assigned }));
        }
    }
    Ok((values, assigned))
}

struct Scanner<'s, 'a> {
    stream: &'s mut Stream<'a>,
    /// How many bytes have been read.
    count: usize,
}

impl Scanner<'_, '_> {
    /// Reads up to `limit` wanted bytes, if there is at least one.
    fn take(&mut self, limit: usize, is_wanted: impl Fn(&u8) -> bool) -> Option<Vec<u8>> {
        let wanted = std::iter::from_fn(|| self.stream.next_if(&is_wanted));
        let bytes: Vec<_> = wanted.take(limit).collect();
        self.count += bytes.len();
        Some(bytes).filter(|bytes| !bytes.is_empty())
    }

    fn skip_spaces(&mut self) {
        self.take(usize::MAX, is_space);
    }

    /// Gives the bytes of the value, or nothing if the input does not match.
    fn convert(
        &mut self,
        letter: u8,
        width: Option<usize>,
        length: Length,
        format: &mut Format,
    ) -> Step<Option<Vec<u8>>> {
        if !b"c[n".contains(&letter) {
            self.skip_spaces();
        }
        let (limit, size) = (width.unwrap_or(usize::MAX), length.of_integer());
        let terminated = |text: Vec<u8>| [text, vec![0]].concat();
        Ok(match (letter.to_ascii_lowercase(), length) {
            (b'n', _) => Some(low_bytes(self.count as u128, size.bytes() as usize)),
            (b'c', Length::Plain) => self.take(width.unwrap_or(1), |_| true),
            (b's', Length::Plain) => self.take(limit, |byte| !is_space(byte)).map(terminated),
            (b'[', Length::Plain) => self.take(limit, scan_set(format)).map(terminated),
            (b'd', _) => self.integer(limit, 10, Signed, size),
            (b'i', _) => self.integer(limit, 0, Signed, size),
            (b'u', _) => self.integer(limit, 10, Unsigned, size),
            (b'o', _) => self.integer(limit, 8, Unsigned, size),
            (b'x', _) => self.integer(limit, 16, Unsigned, size),
            (b'p', _) => self.integer(limit, 16, Unsigned, Size::Quad),
            (b'a' | b'e' | b'f' | b'g', Length::Long) => self.floating::<Double>(limit),
            (b'a' | b'e' | b'f' | b'g', Length::LongDouble) => self.floating::<LongDouble>(limit),
            (b'a' | b'e' | b'f' | b'g', _) => self.floating::<Single>(limit),
            _ => return unknown_conversion(letter),
        })
    }

    fn integer(
        &mut self,
        limit: usize,
        radix: u32,
        sign: Signedness,
        size: Size,
    ) -> Option<Vec<u8>> {
        let value = self.number(limit, |text| numbers::integer(text, radix, sign))?;
        Some(low_bytes(value as u128, size.bytes() as usize))
    }

    fn floating<F: Real>(&mut self, limit: usize) -> Option<Vec<u8>> {
        Some(low_bytes(self.number(limit, numbers::floating::<F>)?.to_bits(), F::BITS / 8))
    }

    /// No number spans lines, so the rest of the line is enough to look at.
    fn number<T>(
        &mut self,
        limit: usize,
        parse: impl Fn(&[u8]) -> numbers::Parsed<T>,
    ) -> Option<T> {
        let line = self.stream.line();
        let parsed = parse(&line[..line.len().min(limit)]);
        self.take(parsed.length, |_| true)?;
        // Looking for more digits may meet the end of the input.
        if parsed.length < limit {
            self.stream.line();
        }
        Some(parsed.value)
    }
}

fn low_bytes(value: u128, count: usize) -> Vec<u8> {
    value.to_le_bytes()[..count].to_vec()
}

/// Reads what follows `%[`. A `]` that comes first belongs to the set.
fn scan_set(format: &mut Format) -> impl Fn(&u8) -> bool + use<> {
    let is_negated = format.skip(b'^');
    let mut is_listed = [false; 256];
    let mut next = format.next();
    while let Some(first) = next {
        let last = match *format.0 {
            [b'-', last, ref rest @ ..] if last != b']' => {
                format.0 = rest;
                last
            }
            _ => first,
        };
        (first..=last).for_each(|byte| is_listed[usize::from(byte)] = true);
        next = format.next().filter(|&byte| byte != b']');
    }
    move |&byte| is_listed[usize::from(byte)] != is_negated
}
