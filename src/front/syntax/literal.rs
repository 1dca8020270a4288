//! Gives numbers, character constants and string literals their values.

use std::borrow::Cow;

use super::token::{Encoding, FloatingSuffix, IntegerLiteral};
use crate::base::source::first_character;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadLiteral {
    #[error("expected an integer, not a floating constant")]
    Floating,
    #[error("this floating constant lacks the digits of its exponent")]
    Exponent,
    #[error("a hexadecimal floating constant needs digits and an exponent, as in `0x1.8p0`")]
    HexadecimalFloating,
    #[error("invalid suffix `{0}` on a floating constant")]
    FloatingSuffix(String),
    #[error("a digit separator must stand between two digits")]
    Separator,
    #[error("strings with different prefixes cannot be joined")]
    MixedStrings,
    #[error("expected a string without a prefix")]
    WideString,
    #[error("integer literal is too large: it does not fit in 64 bits")]
    TooLarge,
    #[error("invalid digit `{0}` in an octal literal (a leading 0 means octal)")]
    OctalDigit(char),
    #[error("invalid suffix `{0}` on an integer literal")]
    Suffix(String),
    #[error("empty character constant")]
    EmptyCharacter,
    #[error("character constant is too long; a string takes double quotes")]
    LongCharacter,
    #[error("`\\x` must be followed by hexadecimal digits")]
    EmptyHexEscape,
    #[error("escape sequence `{0}` does not fit in {1}")]
    EscapeRange(String, &'static str),
    #[error("`{0}` is not a valid universal character name")]
    UniversalName(String),
}

/// The value of a preprocessing number, unless it is [floating].
pub fn integer(text: &[u8]) -> Result<IntegerLiteral, BadLiteral> {
    let text = &*without_separators(text)?;
    let (radix, rest) = match text {
        [b'0', b'x' | b'X', next, ..] if next.is_ascii_hexdigit() || *next == b'.' => {
            (16, &text[2..])
        }
        [b'0', b'b' | b'B', b'0' | b'1', ..] => (2, &text[2..]),
        [b'0', ..] => (8, text),
        _ => (10, text),
    };
    // `09.5` is floating, so an octal literal is first read as far as a decimal one.
    let (digits, suffix) = split_digits(rest, if radix == 8 { 10 } else { radix }, usize::MAX);
    if let [b'.', ..] | [b'e' | b'E' | b'p' | b'P', b'0'..=b'9' | b'+' | b'-', ..] = suffix {
        return Err(BadLiteral::Floating);
    }
    if let Some(&digit) = digits.iter().find(|&&digit| radix == 8 && digit > b'7') {
        return Err(BadLiteral::OctalDigit(char::from(digit)));
    }
    let (is_imaginary, rest) = without_imaginary_unit(suffix);
    let (unsigned, length) = match rest {
        [b'u' | b'U', length @ ..] | [length @ .., b'u' | b'U'] => (true, length),
        _ => (false, rest),
    };
    if !matches!(length, b"" | b"l" | b"L" | b"ll" | b"LL") {
        return Err(BadLiteral::Suffix(lossy(suffix)));
    }
    let value = value_of(digits, radix).ok_or(BadLiteral::TooLarge)?;
    Ok(IntegerLiteral {
        value,
        decimal: radix == 10,
        unsigned,
        longs: length.len() as u8,
        is_imaginary,
    })
}

#[derive(Debug, PartialEq, Eq)]
pub struct Floating {
    pub digits: Vec<u8>,
    pub suffix: FloatingSuffix,
    pub is_imaginary: bool,
}

/// Checks the form of a floating constant, and splits off its suffix.
pub fn floating(text: &[u8]) -> Result<Floating, BadLiteral> {
    let text = &*without_separators(text)?;
    let (radix, marker, rest) = match text {
        [b'0', b'x' | b'X', rest @ ..] => (16, b'p', rest),
        _ => (10, b'e', text),
    };
    let (whole, rest) = split_digits(rest, radix, usize::MAX);
    let (fraction, rest) = split_digits(rest.strip_prefix(b".").unwrap_or(rest), radix, usize::MAX);
    let rest = match rest {
        _ if whole.is_empty() && fraction.is_empty() => {
            return Err(BadLiteral::HexadecimalFloating);
        }
        [letter, b'+' | b'-', exponent @ ..] | [letter, exponent @ ..]
            if letter.eq_ignore_ascii_case(&marker) =>
        {
            match split_digits(exponent, 10, usize::MAX) {
                ([], _) => return Err(BadLiteral::Exponent),
                (_, rest) => rest,
            }
        }
        _ if radix == 16 => return Err(BadLiteral::HexadecimalFloating),
        _ => rest,
    };
    let (is_imaginary, letters) = without_imaginary_unit(rest);
    let suffix = match &letters.to_ascii_lowercase()[..] {
        b"f" | b"f32" => FloatingSuffix::Float,
        b"" | b"d" | b"f64" | b"f32x" => FloatingSuffix::Double,
        b"l" | b"w" | b"f64x" => FloatingSuffix::LongDouble,
        _ => return Err(BadLiteral::FloatingSuffix(lossy(rest))),
    };
    Ok(Floating { digits: text[..text.len() - rest.len()].into(), suffix, is_imaginary })
}

fn without_separators(text: &[u8]) -> Result<Cow<'_, [u8]>, BadLiteral> {
    if !text.contains(&b'\'') {
        return Ok(text.into());
    }
    let radix = if matches!(text, [b'0', b'x' | b'X', ..]) { 16 } else { 10 };
    let is_digit = |byte: u8| char::from(byte).is_digit(radix);
    let is_misplaced =
        |three: &[u8]| three[1] == b'\'' && !(is_digit(three[0]) && is_digit(three[2]));
    match text.windows(3).any(is_misplaced) {
        true => Err(BadLiteral::Separator),
        false => Ok(text.iter().copied().filter(|&byte| byte != b'\'').collect()),
    }
}

fn without_imaginary_unit(suffix: &[u8]) -> (bool, &[u8]) {
    match suffix {
        [b'i' | b'I' | b'j' | b'J', rest @ ..] | [rest @ .., b'i' | b'I' | b'j' | b'J'] => {
            (true, rest)
        }
        _ => (false, suffix),
    }
}

fn split_digits(text: &[u8], radix: u32, most: usize) -> (&[u8], &[u8]) {
    let is_digit = |byte: &&u8| char::from(**byte).is_digit(radix);
    text.split_at(text.iter().take(most).take_while(is_digit).count())
}

fn value_of(digits: &[u8], radix: u32) -> Option<u64> {
    digits.iter().try_fold(0_u64, |value, &digit| {
        value.checked_mul(radix.into())?.checked_add(char::from(digit).to_digit(radix)?.into())
    })
}

#[derive(Debug, PartialEq, Eq)]
pub struct Character {
    /// Where `char` is signed.
    pub value: i32,
    pub encoding: Encoding,
    /// It has several bytes, which are packed as gcc packs them.
    pub multiple: bool,
}

impl Character {
    pub fn value(&self, has_unsigned_char: bool) -> i32 {
        let is_byte = self.encoding == Encoding::Plain && !self.multiple;
        if is_byte && has_unsigned_char { self.value & 0xff } else { self.value }
    }
}

/// The prefix of a character constant or a string literal.
pub fn encoding(text: &[u8]) -> Encoding {
    match text {
        [b'u', b'8', ..] => Encoding::Utf8,
        [b'u', ..] => Encoding::Utf16,
        [b'U', ..] => Encoding::Utf32,
        [b'L', ..] => Encoding::Wide,
        _ => Encoding::Plain,
    }
}

pub fn character(text: &[u8]) -> Result<Character, BadLiteral> {
    let encoding = encoding(text);
    let mut bytes = Vec::new();
    encode(text, encoding, &mut bytes)?;
    let multiple = bytes.len() > encoding.unit_size();
    let pack = |value, &byte| value << 8 | i32::from(byte);
    let value = match (encoding, &bytes[..]) {
        (_, []) => return Err(BadLiteral::EmptyCharacter),
        (Encoding::Plain, &[byte]) => i32::from(byte as i8),
        (Encoding::Plain, _) if bytes.len() <= 4 => bytes.iter().fold(0, pack),
        _ if multiple => return Err(BadLiteral::LongCharacter),
        _ => bytes.iter().rev().fold(0, pack),
    };
    Ok(Character { value, encoding, multiple })
}

/// Appends the bytes of a string literal that is not wide to `value`.
pub fn string(text: &[u8], value: &mut Vec<u8>) -> Result<(), BadLiteral> {
    match encoding(text) {
        Encoding::Plain | Encoding::Utf8 => encode(text, Encoding::Plain, value),
        _ => Err(BadLiteral::WideString),
    }
}

/// Appends the code units of a literal to `value`, each with its low byte first. The encoding may
/// be that of a neighbouring string.
pub fn encode(text: &[u8], to: Encoding, value: &mut Vec<u8>) -> Result<(), BadLiteral> {
    let mut text = &text[encoding(text).prefix().len() + 1..text.len() - 1];
    while let Some(backslash) = memchr::memchr(b'\\', text) {
        transcode(&text[..backslash], to, value);
        text = escape(&text[backslash..], to, value)?;
    }
    transcode(text, to, value);
    Ok(())
}

fn transcode(utf8: &[u8], to: Encoding, value: &mut Vec<u8>) {
    let text = || String::from_utf8_lossy(utf8);
    match to.unit_size() {
        1 => value.extend_from_slice(utf8),
        2 => value.extend(text().encode_utf16().flat_map(u16::to_le_bytes)),
        _ => value.extend(text().chars().flat_map(|letter| u32::from(letter).to_le_bytes())),
    }
}

/// An identifier in UTF-8, with each universal character name replaced by its character.
pub fn identifier(mut text: &[u8]) -> Vec<u8> {
    let mut spelling = Vec::new();
    while let Some(&byte) = text.first() {
        let escaped = universal_name(text);
        match escaped {
            Some((letter, _)) => spelling.extend(letter.to_string().bytes()),
            None => spelling.push(byte),
        }
        text = &text[escaped.map_or(1, |(_, length)| length)..];
    }
    spelling
}

/// The character and the length of the `\u00e9` or `\U000000e9` that `text` starts with.
pub fn universal_name(text: &[u8]) -> Option<(char, usize)> {
    let length = match text {
        [b'\\', b'u', ..] => 6,
        [b'\\', b'U', ..] => 10,
        _ => return None,
    };
    Some((char::from_u32(value_of(text.get(2..length)?, 16)? as u32)?, length))
}

/// The string literal whose value is `value`.
pub fn quote(value: &[u8]) -> Vec<u8> {
    let mut text = vec![b'"'];
    for &byte in value {
        match byte {
            b'"' | b'\\' => text.extend([b'\\', byte]),
            ..b' ' => text.extend(format!("\\{byte:03o}").bytes()),
            _ => text.push(byte),
        }
    }
    text.push(b'"');
    text
}

/// Decodes the escape sequence that `text` starts with, and returns what follows it.
fn escape<'a>(text: &'a [u8], to: Encoding, value: &mut Vec<u8>) -> Result<&'a [u8], BadLiteral> {
    let written = |rest: &[u8]| lossy(&text[..text.len() - rest.len()]);
    let size = to.unit_size();
    let numeric = |(digits, rest): (&[u8], &'a [u8]), radix| {
        let unit = value_of(digits, radix).filter(|unit| unit >> (8 * size) == 0);
        let room = if size == 1 { "a byte" } else { "a character of this type" };
        unit.map(|unit| (unit, rest)).ok_or_else(|| BadLiteral::EscapeRange(written(rest), room))
    };
    let (unit, rest) = match &text[1..] {
        digits @ [b'0'..=b'7', ..] => numeric(split_digits(digits, 8, 3), 8)?,
        [b'x', digits @ ..] => match split_digits(digits, 16, usize::MAX) {
            ([], _) => return Err(BadLiteral::EmptyHexEscape),
            split => numeric(split, 16)?,
        },
        [letter @ (b'u' | b'U'), digits @ ..] => {
            let (_, rest) = split_digits(digits, 16, if *letter == b'u' { 4 } else { 8 });
            let (character, _) =
                universal_name(text).ok_or_else(|| BadLiteral::UniversalName(written(rest)))?;
            transcode(character.encode_utf8(&mut [0; 4]).as_bytes(), to, value);
            return Ok(rest);
        }
        [letter, rest @ ..] => (simple_escape(*letter).unwrap_or(*letter).into(), rest),
        [] => (b'\\'.into(), &[][..]),
    };
    value.extend_from_slice(&unit.to_le_bytes()[..size]);
    Ok(rest)
}

/// The first character that a backslash escapes to no purpose. It stands for itself.
pub fn unknown_escape(mut text: &[u8]) -> Option<char> {
    loop {
        match &text[memchr::memchr(b'\\', text)? + 1..] {
            [b'0'..=b'7' | b'x' | b'u' | b'U', rest @ ..] => text = rest,
            [letter, rest @ ..] if simple_escape(*letter).is_some() => text = rest,
            unknown => return first_character(unknown).map(|(character, _)| character),
        }
    }
}

fn simple_escape(letter: u8) -> Option<u8> {
    Some(match letter {
        b'\'' | b'"' | b'?' | b'\\' => letter,
        b'a' => 0x07,
        b'b' => 0x08,
        b'e' | b'E' => 0x1b,
        b'f' => 0x0c,
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        b'v' => 0x0b,
        _ => return None,
    })
}

fn lossy(text: &[u8]) -> String {
    String::from_utf8_lossy(text).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parts(text: &str) -> Result<(u64, bool, bool, u8), BadLiteral> {
        integer(text.as_bytes()).map(|read| (read.value, read.decimal, read.unsigned, read.longs))
    }

    #[test]
    fn integers_in_every_radix_and_with_every_suffix() {
        assert_eq!(parts("42"), Ok((42, true, false, 0)));
        assert_eq!(parts("0101L"), Ok((65, false, false, 1)));
        assert_eq!(parts("0X1e5llU"), Ok((0x1e5, false, true, 2)));
        assert_eq!(parts("0b101u"), Ok((5, false, true, 0)));
        assert_eq!(parts("18446744073709551615uL"), Ok((u64::MAX, true, true, 1)));
    }

    #[test]
    fn malformed_integers() {
        for floating in ["1.", ".5", "1e3", "09.5", "0x1p-2", "0x.8p1"] {
            assert_eq!(parts(floating), Err(BadLiteral::Floating), "{floating}");
        }
        for (text, suffix) in [("1lL", "lL"), ("1uu", "uu"), ("1lul", "lul"), ("0x", "x")] {
            assert_eq!(parts(text), Err(BadLiteral::Suffix(suffix.into())));
        }
        assert_eq!(parts("08"), Err(BadLiteral::OctalDigit('8')));
        assert_eq!(parts("18446744073709551616"), Err(BadLiteral::TooLarge));
    }

    #[test]
    fn floating_constants_lose_only_their_suffix_and_separators() {
        let read = |text: &str| {
            floating(text.as_bytes())
                .map(|read| (lossy(&read.digits), read.suffix, read.is_imaginary))
        };
        assert_eq!(read("1'000.5e-3f"), Ok(("1000.5e-3".into(), FloatingSuffix::Float, false)));
        assert_eq!(read("0x.fp1Li"), Ok(("0x.fp1".into(), FloatingSuffix::LongDouble, true)));
        assert_eq!(read("1.e+"), Err(BadLiteral::Exponent));
        assert_eq!(read("0x1.8"), Err(BadLiteral::HexadecimalFloating));
        assert_eq!(read("1.2.3"), Err(BadLiteral::FloatingSuffix(".3".into())));
        assert_eq!(read("1.'5"), Err(BadLiteral::Separator));
    }

    #[test]
    fn wide_literals_hold_code_units() {
        let mut value = Vec::new();
        assert_eq!(
            encode("u\"é\\U0001F600\\x123\"".as_bytes(), Encoding::Utf16, &mut value),
            Ok(())
        );
        assert_eq!(value, [0xe9, 0, 0x3d, 0xd8, 0, 0xde, 0x23, 1]);
        assert_eq!(character("L'€'".as_bytes()).map(|read| read.value), Ok(0x20ac));
    }

    #[test]
    fn characters_are_signed_and_pack_as_in_gcc() {
        let value = |text: &str| character(text.as_bytes()).map(|character| character.value);
        assert_eq!(value(r"'\n'"), Ok(10));
        assert_eq!(value(r"'\xff'"), Ok(-1));
        assert_eq!(value(r"'a\377'"), Ok(0x61ff));
        assert_eq!(value("''"), Err(BadLiteral::EmptyCharacter));
        assert_eq!(value("'hello'"), Err(BadLiteral::LongCharacter));
        assert_eq!(value(r"'\400'"), Err(BadLiteral::EscapeRange(r"\400".into(), "a byte")));
    }

    #[test]
    fn strings_keep_their_bytes() {
        let mut value = Vec::new();
        assert_eq!(string(b"u8\"\xe9\\1012\\x041\\u00e9\\0\"", &mut value), Ok(()));
        assert_eq!(value, b"\xe9A2A\xc3\xa9\0");

        let every_byte: Vec<u8> = (0..=255).collect();
        value.clear();
        assert_eq!(string(&quote(&every_byte), &mut value), Ok(()));
        assert_eq!(value, every_byte);
    }
}
