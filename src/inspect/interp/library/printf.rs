//! `printf` and its family.

use std::collections::BTreeMap;

use rustc_apfloat::Float;
use rustc_apfloat::ieee::Double;

use super::call::{Call, int};
use super::format::{Format, Length, unknown_conversion};
use super::stream::Standard;
use super::strings::{store_string, wide_string};
use super::{Function, decimal, heap, stdio};
use crate::base::ir::{Size, ValueType};
use crate::inspect::interp::memory::Memory;
use crate::inspect::interp::stop::{Step, missing};
use crate::inspect::interp::value::{LongDouble, Real, Value};

pub fn find(name: &str) -> Option<Function> {
    Some(match name {
        "printf" | "vprintf" | "fprintf" | "vfprintf" => |call| {
            let stream = stdio::stream_or(call, !call.name.contains("fp"), Standard::Output)?;
            let text = render(call)?;
            int(if stdio::write(call, stream, &text)? { text.len() as i64 } else { -1 })
        },
        "sprintf" | "vsprintf" => |call| {
            let (buffer, text) = (call.word()?, render(call)?);
            store_string(call.memory(), buffer, &text).and(int(text.len() as i64))
        },
        "snprintf" | "vsnprintf" => |call| {
            let ([buffer, size], text) = (call.words()?, render(call)?);
            if let Some(room) = (size as usize).checked_sub(1) {
                store_string(call.memory(), buffer, &text[..text.len().min(room)])?;
            }
            int(text.len() as i64)
        },
        "asprintf" | "__asprintf" | "vasprintf" => |call| {
            let (result, text) = (call.word()?, render(call)?);
            let block = heap::duplicate(call, &text)?;
            call.memory().store(result, Size::Quad, block)?;
            int(if block == 0 { -1 } else { text.len() as i64 })
        },
        _ => return None,
    })
}

/// A conversion as it is written. Arguments are known by their indices.
struct Specification<'f> {
    flags: &'f [u8],
    width: Option<Amount>,
    precision: Option<Amount>,
    length: Length,
    letter: u8,
    argument: usize,
}

#[derive(Clone, Copy)]
enum Amount {
    Written(usize),
    Argument(usize),
}

enum Piece<'f> {
    Text(&'f [u8]),
    Conversion(Specification<'f>),
}

/// A converted value, before it is padded to its width.
struct Field {
    /// A sign or `0x`, which zeros come after.
    prefix: String,
    body: Vec<u8>,
    takes_zeros: bool,
}

/// Reads the format and its arguments, and gives the text.
fn render(call: &mut Call) -> Step<Vec<u8>> {
    let format = call.string()?;
    if call.name.starts_with('v') {
        call.follow_va_list()?;
    }
    let pieces = parse(Format(&format))?;
    let values = read_arguments(call, &pieces)?;
    let mut text = Vec::new();
    for piece in &pieces {
        match piece {
            Piece::Text(bytes) => text.extend(*bytes),
            Piece::Conversion(conversion) => {
                conversion.render(&values, &mut text, call.memory())?
            }
        }
    }
    Ok(text)
}

fn parse(mut format: Format<'_>) -> Step<Vec<Piece<'_>>> {
    let (mut pieces, mut indices) = (Vec::new(), 0..);
    let mut next_index = || indices.next().expect("the range is endless");
    loop {
        pieces.push(Piece::Text(format.take_while(|&byte| byte != b'%')));
        if !format.skip(b'%') {
            return Ok(pieces);
        }
        if format.skip(b'%') {
            pieces.push(Piece::Text(b"%"));
            continue;
        }
        let mut amount = |format: &mut Format| match format.skip(b'*') {
            true => Some(Amount::Argument(position(format).unwrap_or_else(&mut next_index))),
            false => format.number().map(Amount::Written),
        };
        let position = position(&mut format);
        let flags = format.take_while(|byte| b"-+ #0'".contains(byte));
        let width = amount(&mut format);
        let precision =
            format.skip(b'.').then(|| amount(&mut format).unwrap_or(Amount::Written(0)));
        let (length, letter) = (format.length(), format.next().unwrap_or(0));
        if !b"diuoxXbBcspnaAeEfFgG".contains(&letter) {
            return unknown_conversion(letter);
        }
        let argument = position.unwrap_or_else(&mut next_index);
        let conversion = Specification { flags, width, precision, length, letter, argument };
        pieces.push(Piece::Conversion(conversion));
    }
}

/// The index that `2$` and the like name.
fn position(format: &mut Format) -> Option<usize> {
    let mut ahead = Format(format.0);
    let index = ahead.number().filter(|_| ahead.skip(b'$'))?.checked_sub(1)?;
    format.0 = ahead.0;
    Some(index)
}

/// Conversions may name arguments in any order, so all types must be known before one is read.
fn read_arguments(call: &mut Call, pieces: &[Piece]) -> Step<Vec<Value>> {
    let mut floating_lengths = BTreeMap::new();
    for piece in pieces {
        let Piece::Conversion(conversion) = piece else { continue };
        for amount in [conversion.width, conversion.precision] {
            if let Some(Amount::Argument(index)) = amount {
                floating_lengths.insert(index, None);
            }
        }
        let is_floating = b"aefg".contains(&conversion.letter.to_ascii_lowercase());
        floating_lengths.insert(conversion.argument, is_floating.then_some(conversion.length));
    }
    let count = floating_lengths.last_key_value().map_or(0, |(last, _)| last + 1);
    let read = |index| match floating_lengths.get(&index).copied().flatten() {
        None => call.word().map(|word| Value::Bits(ValueType::I64, word)),
        Some(Length::LongDouble) => call.real().map(Value::Extended),
        Some(_) => call.real::<Double>().map(|number| Value::Extended(number.widen())),
    };
    (0..count).map(read).collect()
}

impl Specification<'_> {
    fn has(&self, flag: u8) -> bool {
        self.flags.contains(&flag)
    }

    fn render(&self, values: &[Value], text: &mut Vec<u8>, memory: &mut Memory) -> Step {
        let amount = |amount| match amount {
            Amount::Written(amount) => amount as i64,
            Amount::Argument(index) => match values[index] {
                Value::Bits(_, word) => (word as i32).into(),
                Value::Extended(_) => 0,
            },
        };
        let width = self.width.map_or(0, amount);
        let precision = self.precision.and_then(|precision| amount(precision).try_into().ok());
        let Field { prefix, body, takes_zeros } = match (values[self.argument], self.letter) {
            (Value::Extended(number), _) => self.floating(number, precision),
            (Value::Bits(_, address), b'n') => {
                return memory.store(address, self.length.of_integer(), text.len() as i64);
            }
            (Value::Bits(_, word), b'c' | b's') => plain(self.characters(word, precision, memory)?),
            (Value::Bits(_, 0), b'p') => plain(b"(nil)".into()),
            (Value::Bits(_, word), _) => self.integer(word, precision),
        };
        let padding = (width.unsigned_abs() as usize).saturating_sub(prefix.len() + body.len());
        let [before, zeros, after] = match () {
            () if self.has(b'-') || width < 0 => [0, 0, padding],
            () if self.has(b'0') && takes_zeros => [0, padding, 0],
            () => [padding, 0, 0],
        };
        text.extend(std::iter::repeat_n(b' ', before).chain(prefix.bytes()));
        text.extend(std::iter::repeat_n(b'0', zeros).chain(body));
        text.extend(std::iter::repeat_n(b' ', after));
        Ok(())
    }

    fn sign(&self, is_negative: bool) -> &'static str {
        let signs = [(is_negative, "-"), (self.has(b'+'), "+"), (self.has(b' '), " ")];
        signs.into_iter().find(|&(applies, _)| applies).map_or("", |(_, sign)| sign)
    }

    fn characters(&self, word: i64, precision: Option<usize>, memory: &Memory) -> Step<Vec<u8>> {
        let limit = precision.unwrap_or(usize::MAX);
        let wide = match (self.letter, self.length) {
            (b'c', Length::Long) => vec![word as i32],
            (b'c', _) => return Ok(vec![word as u8]),
            (_, Length::Long) => wide_string(memory, word)?.into_iter().take(limit).collect(),
            _ if word == 0 => return Ok(if limit < 6 { Vec::new() } else { b"(null)".into() }),
            _ => return Ok(memory.until(word, 0, limit as u64)?.to_vec()),
        };
        let narrow = |character| u8::try_from(character).ok().filter(u8::is_ascii);
        let bytes: Option<_> = wide.into_iter().map(narrow).collect();
        bytes.map_or_else(|| missing("locales, to print a wide character beyond ASCII"), Ok)
    }

    fn integer(&self, word: i64, precision: Option<usize>) -> Field {
        let size = if self.letter == b'p' { Size::Quad } else { self.length.of_integer() };
        let (signed, unsigned) = (size.sign_extend(word), size.zero_extend(word) as u64);
        let marks_base = self.has(b'#') && unsigned != 0;
        let mark = if marks_base { format!("0{}", char::from(self.letter)) } else { String::new() };
        let (prefix, digits) = match self.letter {
            b'd' | b'i' => (self.sign(signed < 0).into(), signed.unsigned_abs().to_string()),
            b'u' => (String::new(), unsigned.to_string()),
            b'o' => (String::new(), format!("{unsigned:o}")),
            b'p' => ("0x".into(), format!("{unsigned:x}")),
            b'x' => (mark, format!("{unsigned:x}")),
            b'X' => (mark, format!("{unsigned:X}")),
            _ => (mark, format!("{unsigned:b}")),
        };
        let digits = digits.trim_start_matches('0');
        let least_zeros = usize::from(self.letter == b'o' && self.has(b'#'));
        let zeros = precision.unwrap_or(1).saturating_sub(digits.len()).max(least_zeros);
        Field {
            prefix,
            body: ("0".repeat(zeros) + digits).into(),
            takes_zeros: precision.is_none(),
        }
    }

    fn floating(&self, number: LongDouble, precision: Option<usize>) -> Field {
        let (mut prefix, keeps_point) =
            (self.sign(number.is_negative()).to_owned(), self.has(b'#'));
        let mut body = match self.letter.to_ascii_lowercase() {
            _ if number.is_nan() => "nan".into(),
            _ if number.is_infinite() => "inf".into(),
            b'f' => decimal::fixed(number, precision.unwrap_or(6), keeps_point),
            b'e' => decimal::scientific(number, precision.unwrap_or(6), keeps_point),
            b'g' => decimal::general(number, precision.unwrap_or(6), keeps_point),
            _ => {
                prefix += "0x";
                decimal::hexadecimal(
                    number,
                    self.length == Length::LongDouble,
                    precision,
                    keeps_point,
                )
            }
        };
        if self.letter.is_ascii_uppercase() {
            (prefix, body) = (prefix.to_uppercase(), body.to_uppercase());
        }
        Field { prefix, body: body.into(), takes_zeros: number.is_finite() }
    }
}

fn plain(body: Vec<u8>) -> Field {
    Field { prefix: String::new(), body, takes_zeros: false }
}
