//! Gives integer, character and string literals their values.

use super::token::IntegerLiteral;
use crate::base::source::first_character;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadLiteral {
    #[error("floating-point constants are not supported")]
    Floating,
    #[error("wide strings are not supported")]
    WideString,
    #[error("wide character constants are not supported")]
    WideCharacter,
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
    #[error("escape sequence `{0}` does not fit in a byte")]
    EscapeRange(String),
    #[error("`{0}` is not a valid universal character name")]
    UniversalName(String),
}

/// The value of a preprocessing number.
pub fn integer(text: &[u8]) -> Result<IntegerLiteral, BadLiteral> {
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
    let (unsigned, length) = match suffix {
        [b'u' | b'U', length @ ..] | [length @ .., b'u' | b'U'] => (true, length),
        _ => (false, suffix),
    };
    if !matches!(length, b"" | b"l" | b"L" | b"ll" | b"LL") {
        return Err(BadLiteral::Suffix(lossy(suffix)));
    }
    let value = value_of(digits, radix).ok_or(BadLiteral::TooLarge)?;
    Ok(IntegerLiteral { value, decimal: radix == 10, unsigned, longs: length.len() as u8 })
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
    pub value: i32,
    /// It has several bytes, which are packed as gcc packs them.
    pub multiple: bool,
}

pub fn character(text: &[u8]) -> Result<Character, BadLiteral> {
    let [b'\'', inside @ .., b'\''] = text else { return Err(BadLiteral::WideCharacter) };
    let mut bytes = Vec::new();
    unescape(inside, &mut bytes)?;
    let value = match bytes[..] {
        [] => return Err(BadLiteral::EmptyCharacter),
        [byte] => i32::from(byte as i8),
        [_, _, _, _, _, ..] => return Err(BadLiteral::LongCharacter),
        _ => bytes.iter().fold(0, |value, &byte| value << 8 | i32::from(byte)),
    };
    Ok(Character { value, multiple: bytes.len() > 1 })
}

/// Appends the bytes of a string literal to `value`.
pub fn string(text: &[u8], value: &mut Vec<u8>) -> Result<(), BadLiteral> {
    match text.strip_prefix(b"u8").unwrap_or(text) {
        [b'"', inside @ .., b'"'] => unescape(inside, value),
        _ => Err(BadLiteral::WideString),
    }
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

fn unescape(mut text: &[u8], value: &mut Vec<u8>) -> Result<(), BadLiteral> {
    while let Some(backslash) = memchr::memchr(b'\\', text) {
        value.extend_from_slice(&text[..backslash]);
        text = escape(&text[backslash..], value)?;
    }
    value.extend_from_slice(text);
    Ok(())
}

/// Decodes the escape sequence that `text` starts with, and returns what follows it.
fn escape<'a>(text: &'a [u8], value: &mut Vec<u8>) -> Result<&'a [u8], BadLiteral> {
    let written = |rest: &[u8]| lossy(&text[..text.len() - rest.len()]);
    let numeric = |(digits, rest): (&[u8], &'a [u8]), radix| {
        let byte = value_of(digits, radix).and_then(|code| u8::try_from(code).ok());
        byte.map(|byte| (byte, rest)).ok_or_else(|| BadLiteral::EscapeRange(written(rest)))
    };
    let (byte, rest) = match &text[1..] {
        digits @ [b'0'..=b'7', ..] => numeric(split_digits(digits, 8, 3), 8)?,
        [b'x', digits @ ..] => match split_digits(digits, 16, usize::MAX) {
            ([], _) => return Err(BadLiteral::EmptyHexEscape),
            split => numeric(split, 16)?,
        },
        [letter @ (b'u' | b'U'), digits @ ..] => {
            let wanted = if *letter == b'u' { 4 } else { 8 };
            let (digits, rest) = split_digits(digits, 16, wanted);
            let code = value_of(digits, 16).filter(|_| digits.len() == wanted);
            let character = code.and_then(|code| char::from_u32(code as u32));
            let character = character.ok_or_else(|| BadLiteral::UniversalName(written(rest)))?;
            value.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
            return Ok(rest);
        }
        [letter, rest @ ..] => (simple_escape(*letter).unwrap_or(*letter), rest),
        [] => (b'\\', &[][..]),
    };
    value.push(byte);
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
        integer(text.as_bytes()).map(|it| (it.value, it.decimal, it.unsigned, it.longs))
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
    fn characters_are_signed_and_pack_as_in_gcc() {
        let value = |text: &str| character(text.as_bytes()).map(|character| character.value);
        assert_eq!(value(r"'\n'"), Ok(10));
        assert_eq!(value(r"'\xff'"), Ok(-1));
        assert_eq!(value(r"'a\377'"), Ok(0x61ff));
        assert_eq!(value("''"), Err(BadLiteral::EmptyCharacter));
        assert_eq!(value("'hello'"), Err(BadLiteral::LongCharacter));
        assert_eq!(value(r"'\400'"), Err(BadLiteral::EscapeRange(r"\400".into())));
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
