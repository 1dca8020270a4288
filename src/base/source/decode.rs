//! Turns a file as it was saved into the text that the lexer reads: C's first two phases.
//!
//! The text has no byte-order mark, its lines all end in `\n`, and a backslash at the end of a
//! line has joined it to the next. Other bytes are left alone, whatever their encoding, so that a
//! string literal reaches the program unchanged.

use std::sync::OnceLock;

use super::limits;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Decoded {
    /// Empty, or ending in a newline.
    pub text: Vec<u8>,
    /// Where a backslash has joined two lines.
    splices: Vec<u32>,
    line_breaks: OnceLock<Vec<u32>>,
}

impl Decoded {
    /// `text` ends in a newline, and has nothing that needs decoding.
    pub fn of_clean(text: Vec<u8>) -> Decoded {
        Decoded { text, ..Decoded::default() }
    }

    /// Where each line of the saved file after the first starts in `text`. Of most headers,
    /// nothing ever asks.
    pub fn line_breaks(&self) -> &[u32] {
        self.line_breaks.get_or_init(|| {
            let newlines = memchr::memchr_iter(b'\n', &self.text).map(|at| at as u32 + 1);
            let mut starts: Vec<_> = newlines.chain(self.splices.iter().copied()).collect();
            starts.sort();
            // The last newline starts no line, so the end of the file is on its last one.
            starts.pop_if(|start| *start as usize == self.text.len());
            starts
        })
    }
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Undecodable {
    #[error("the file is larger than the file size limit of {} MiB", limits::FILE_SIZE >> 20)]
    TooLarge,
    #[error("this is a binary file, not C source")]
    Binary,
    #[error("the file is in UTF-32; save it as UTF-8")]
    Utf32,
    #[error("the file seems to be UTF-16 without a byte-order mark; save it as UTF-8")]
    UnmarkedUtf16,
    #[error("the file is marked as UTF-16, but ends in the middle of a character")]
    TruncatedUtf16,
}

const CONTROL_Z: u8 = 0x1a;

pub fn decode(bytes: Vec<u8>) -> Result<Decoded, Undecodable> {
    match &bytes[..] {
        _ if bytes.len() > limits::FILE_SIZE => Err(Undecodable::TooLarge),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err(Undecodable::Utf32),
        [0xff, 0xfe, rest @ ..] => decode_bytes(from_utf16(rest, u16::from_le_bytes)?),
        [0xfe, 0xff, rest @ ..] => decode_bytes(from_utf16(rest, u16::from_be_bytes)?),
        [0xef, 0xbb, 0xbf, rest @ ..] => decode_bytes(rest.to_vec()),
        [9..=126, 0, 9..=126, 0, ..] | [0, 9..=126, 0, 9..=126, ..] => {
            Err(Undecodable::UnmarkedUtf16)
        }
        _ => decode_bytes(bytes),
    }
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Vec<u8>, Undecodable> {
    let (pairs, [] | [CONTROL_Z | b'\n']) = bytes.as_chunks() else {
        return Err(Undecodable::TruncatedUtf16);
    };
    let units: Vec<u16> = pairs.iter().map(|&pair| unit(pair)).collect();
    Ok(String::from_utf16_lossy(&units).into_bytes())
}

/// Works in place: the text only shrinks.
fn decode_bytes(mut text: Vec<u8>) -> Result<Decoded, Undecodable> {
    if is_binary(&text) {
        return Err(Undecodable::Binary);
    }
    text.truncate(without_end_mark(&text).len());
    let (mut read, mut written, mut splices) = (0, 0, Vec::new());
    while read < text.len() {
        let plain = memchr::memchr2(b'\\', b'\r', &text[read..]).unwrap_or(text.len() - read);
        text.copy_within(read..read + plain, written);
        (read, written) = (read + plain, written + plain);
        let Some(&special) = text.get(read) else { break };
        if let Some(length) = splice_length(&text[read..]) {
            splices.push(written as u32);
            read += length;
        } else {
            read += newline_length(&text[read..]).unwrap_or(1);
            text[written] = if special == b'\r' { b'\n' } else { special };
            written += 1;
        }
    }
    text.truncate(written);
    if text.last().is_some_and(|&last| last != b'\n') {
        text.push(b'\n');
    }
    Ok(Decoded { splices, ..Decoded::of_clean(text) })
}

fn newline_length(text: &[u8]) -> Option<usize> {
    match text {
        [b'\r', b'\n', ..] => Some(2),
        [b'\r' | b'\n', ..] => Some(1),
        _ => None,
    }
}

/// A backslash at the end of a line. As in gcc, blanks that nobody can see do not undo it.
fn splice_length(text: &[u8]) -> Option<usize> {
    let rest = text.strip_prefix(b"\\")?;
    let blanks = rest.iter().take_while(|byte| matches!(byte, b' ' | b'\t' | b'\x0c')).count();
    Some(1 + blanks + newline_length(&rest[blanks..])?)
}

/// A lone control character is more likely a slip in a comment, and is left to the lexer.
fn is_binary(bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(1024)];
    let is_control = |byte: u8| (byte < 32) & !(7..14).contains(&byte) & !(26..28).contains(&byte);
    let controls: u16 = head.iter().map(|&byte| u16::from(is_control(byte))).sum();
    controls > 2 && usize::from(controls) * 32 > head.len()
}

/// DOS editors end a file with Ctrl-Z.
fn without_end_mark(bytes: &[u8]) -> &[u8] {
    let is_padding = |byte: &&u8| **byte == CONTROL_Z || byte.is_ascii_whitespace();
    let padding = bytes.len() - bytes.iter().rev().take_while(is_padding).count();
    memchr::memchr(CONTROL_Z, &bytes[padding..]).map_or(bytes, |mark| &bytes[..padding + mark])
}

/// The character that `text` starts with, and its length in bytes. A byte that is not UTF-8 is
/// read as Windows-1252, which contains Latin-1.
pub fn first_character(text: &[u8]) -> Option<(char, usize)> {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let chunk = text[..text.len().min(4)].utf8_chunks().next()?;
    if let Some(character) = chunk.valid().chars().next() {
        return Some((character, character.len_utf8()));
    }
    let windows = FROM_0X80.chars().nth(usize::from(text[0] - 0x80));
    Some((windows.unwrap_or(char::from(text[0])), 1))
}

/// A line as people should see it, with a space for each control character but a tab.
pub fn characters(mut line: &[u8]) -> impl Iterator<Item = char> {
    std::iter::from_fn(move || {
        let (character, length) = first_character(line)?;
        line = &line[length..];
        Some(if character.is_control() && character != '\t' { ' ' } else { character })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "int é;\n\nint y;\n";

    fn decode(bytes: &[u8]) -> Result<Decoded, Undecodable> {
        super::decode(bytes.to_vec())
    }

    fn utf16(unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
        format!("\u{feff}{}", CLEAN.replace('\n', "\r\n")).encode_utf16().flat_map(unit).collect()
    }

    #[test]
    fn every_way_of_saving_gives_the_clean_text() {
        let saved = [
            format!("\u{feff}{CLEAN}").into_bytes(),
            CLEAN.replace('\n', "\r\n").into_bytes(),
            CLEAN.replace('\n', "\r").into_bytes(),
            CLEAN.trim_end().into(),
            format!("{CLEAN}\x1a").into_bytes(),
            format!("{}\x1a\r\n", CLEAN.trim_end()).into_bytes(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
        ];
        for bytes in saved {
            let decoded = decode(&bytes).unwrap();
            assert_eq!(decoded.text, CLEAN.as_bytes(), "{bytes:?}");
            assert_eq!(decoded.line_breaks(), [8, 9], "{bytes:?}");
        }
    }

    #[test]
    fn joined_lines_keep_their_numbers() {
        let joined = decode(b"in\\\r\nt \\ \nx\ny").unwrap();
        assert_eq!(joined.text, b"int x\ny\n");
        assert_eq!(joined.line_breaks(), [2, 4, 6]);
    }

    #[test]
    fn what_is_not_text_is_named() {
        assert_eq!(decode(b"\x7fELF\x02\x01\x01\0\0\0"), Err(Undecodable::Binary));
        assert_eq!(decode(b"i\0n\0t\0"), Err(Undecodable::UnmarkedUtf16));
        assert_eq!(decode(b"\xff\xfei\0n"), Err(Undecodable::TruncatedUtf16));
        assert_eq!(decode(b"\xff\xfe\0\0i\0\0\0"), Err(Undecodable::Utf32));
    }

    #[test]
    fn stray_bytes_are_windows_1252() {
        assert_eq!(first_character("é".as_bytes()), Some(('é', 2)));
        assert_eq!(first_character(b"\xe9t"), Some(('é', 1)));
        assert_eq!(first_character(b"\x93"), Some(('“', 1)));
    }
}
