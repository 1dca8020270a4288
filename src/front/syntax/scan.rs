//! Finds where the next token ends: C's longest-match rule, as a pure function of the text.
//!
//! The text comes from `source::decode`, so no token is split over lines.

use unicode_ident::{is_xid_continue, is_xid_start};

use super::literal::universal_name;
use super::token::Punctuator;
use crate::base::source::first_character;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// White space or a comment.
    Blank,
    /// A no-break space or one of its kin.
    UnicodeBlank,
    Newline,
    Identifier,
    /// One with a universal character name, as in `caf\u00e9`.
    EscapedIdentifier,
    /// A preprocessing number: `12`, but also `1.5e+3` and `1st`.
    Number,
    Character,
    String,
    Punctuator(Punctuator),
    Digraph(Punctuator),
    /// A character that starts no token, or an unclosed quote with the rest of its line.
    Stray,
    UnclosedComment,
    End,
}

/// The ASCII bytes that an identifier may hold.
const IS_IN_WORD: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0_u8);
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$');
        byte += 1;
    }
    table
};

/// The shape and the length of what `text` starts with.
#[inline(always)]
pub fn scan(text: &[u8]) -> (Shape, usize) {
    match text {
        [] => (Shape::End, 0),
        [b'\n', ..] => (Shape::Newline, 1),
        [first, ..] if is_blank(*first) => {
            (Shape::Blank, text.iter().take_while(|&&byte| is_blank(byte)).count())
        }
        [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'$', ..] => {
            let length = text.iter().take_while(|&&byte| IS_IN_WORD[usize::from(byte)]).count();
            match text.get(length) {
                Some(b'\\' | b'"' | b'\'' | 0x80..) => word(text),
                _ => (Shape::Identifier, length),
            }
        }
        [b'\\', ..]
            if universal_name(text)
                .is_some_and(|(letter, _)| !letter.is_ascii() && is_xid_start(letter)) =>
        {
            word(text)
        }
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Shape::Number, number_length(text)),
        [b'"' | b'\'', ..] => quoted(text, 0),
        [b'/', b'/', ..] => (Shape::Blank, line_length(text)),
        [b'/', b'*', rest @ ..] => match comment_end(rest) {
            Some(slash) => (Shape::Blank, slash + 3),
            None => (Shape::UnclosedComment, text.len()),
        },
        [0x80..=0xff, ..] => beyond_ascii(text),
        _ => punctuator(text),
    }
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\x0b' | b'\x0c')
}

/// Slashes are rarer in comments than stars are.
fn comment_end(inside: &[u8]) -> Option<usize> {
    memchr::memchr_iter(b'/', inside).find(|&slash| inside[..slash].ends_with(b"*"))
}

fn line_length(text: &[u8]) -> usize {
    memchr::memchr(b'\n', text).unwrap_or(text.len())
}

/// An identifier, with the letters and marks that C23 allows, or the prefix of a literal such as
/// `L"wide"`.
fn word(text: &[u8]) -> (Shape, usize) {
    let (mut shape, mut length) = (Shape::Identifier, 0);
    loop {
        match text.get(length) {
            Some(&byte) if IS_IN_WORD[usize::from(byte)] => length += 1,
            Some(b'\\') => match universal_name(&text[length..]) {
                Some((letter, size)) if !letter.is_ascii() && is_xid_continue(letter) => {
                    (shape, length) = (Shape::EscapedIdentifier, length + size);
                }
                _ => break,
            },
            Some(b'"' | b'\'') if matches!(&text[..length], b"L" | b"u" | b"U" | b"u8") => {
                return quoted(text, length);
            }
            Some(0x80..) => match first_character(&text[length..]) {
                Some((letter, size @ 2..)) if is_xid_continue(letter) => length += size,
                _ => break,
            },
            _ => break,
        }
    }
    (shape, length)
}

fn number_length(text: &[u8]) -> usize {
    let mut length = 1;
    loop {
        length += match text[length - 1..] {
            [b'e' | b'E' | b'p' | b'P', b'+' | b'-', ..] | [_, b'_' | b'.', ..] => 1,
            [_, next, ..] if next.is_ascii_alphanumeric() => 1,
            // A digit separator, as in `1'000`.
            [_, b'\'', digit, ..] if digit.is_ascii_hexdigit() => 2,
            _ => return length,
        };
    }
}

fn quoted(text: &[u8], opening: usize) -> (Shape, usize) {
    let quote = text[opening];
    let mut length = opening + 1;
    loop {
        match text[length..] {
            [] | [b'\n', ..] => return (Shape::Stray, length),
            [b'\\', escaped, ..] if escaped != b'\n' => length += 2,
            [b'"', ..] if quote == b'"' => return (Shape::String, length + 1),
            [b'\'', ..] if quote == b'\'' => return (Shape::Character, length + 1),
            _ => length += 1,
        }
    }
}

#[cold]
fn beyond_ascii(text: &[u8]) -> (Shape, usize) {
    let Some((character, length)) = first_character(text) else { return (Shape::End, 0) };
    match character {
        '\u{200b}' | '\u{2060}' | '\u{feff}' => (Shape::UnicodeBlank, length),
        _ if character.is_whitespace() => (Shape::UnicodeBlank, length),
        _ if is_xid_start(character) && length > 1 => word(text),
        '“' | '”' | '„' => (Shape::Stray, curly_length(text, length, &['“', '”', '"'])),
        '‘' | '’' => (Shape::Stray, curly_length(text, length, &['‘', '’', '\''])),
        _ => (Shape::Stray, length),
    }
}

/// What was meant as one literal is one mistake, so it is taken whole.
fn curly_length(text: &[u8], mut length: usize, closers: &[char]) -> usize {
    while let Some((character, size)) = first_character(&text[length..]) {
        if character == '\n' {
            break;
        }
        length += size;
        if closers.contains(&character) {
            break;
        }
    }
    length
}

#[inline(always)]
fn punctuator(text: &[u8]) -> (Shape, usize) {
    use Punctuator::*;
    let (punctuator, length) = match text {
        [b'%', b':', b'%', b':', ..] => return (Shape::Digraph(HashHash), 4),
        [b'%', b':', ..] => return (Shape::Digraph(Hash), 2),
        [b'<', b':', ..] => return (Shape::Digraph(LeftBracket), 2),
        [b':', b'>', ..] => return (Shape::Digraph(RightBracket), 2),
        [b'<', b'%', ..] => return (Shape::Digraph(LeftBrace), 2),
        [b'%', b'>', ..] => return (Shape::Digraph(RightBrace), 2),
        [b'.', b'.', b'.', ..] => (Ellipsis, 3),
        [b'<', b'<', b'=', ..] => (ShiftLeftEqual, 3),
        [b'>', b'>', b'=', ..] => (ShiftRightEqual, 3),
        [b'-', b'>', ..] => (Arrow, 2),
        [b'+', b'+', ..] => (PlusPlus, 2),
        [b'-', b'-', ..] => (MinusMinus, 2),
        [b'<', b'<', ..] => (ShiftLeft, 2),
        [b'>', b'>', ..] => (ShiftRight, 2),
        [b'<', b'=', ..] => (LessEqual, 2),
        [b'>', b'=', ..] => (GreaterEqual, 2),
        [b'=', b'=', ..] => (EqualEqual, 2),
        [b'!', b'=', ..] => (BangEqual, 2),
        [b'&', b'&', ..] => (AmpersandAmpersand, 2),
        [b'|', b'|', ..] => (PipePipe, 2),
        [b'*', b'=', ..] => (StarEqual, 2),
        [b'/', b'=', ..] => (SlashEqual, 2),
        [b'%', b'=', ..] => (PercentEqual, 2),
        [b'+', b'=', ..] => (PlusEqual, 2),
        [b'-', b'=', ..] => (MinusEqual, 2),
        [b'&', b'=', ..] => (AmpersandEqual, 2),
        [b'^', b'=', ..] => (CaretEqual, 2),
        [b'|', b'=', ..] => (PipeEqual, 2),
        [b'#', b'#', ..] => (HashHash, 2),
        [b'(', ..] => (LeftParen, 1),
        [b')', ..] => (RightParen, 1),
        [b'[', ..] => (LeftBracket, 1),
        [b']', ..] => (RightBracket, 1),
        [b'{', ..] => (LeftBrace, 1),
        [b'}', ..] => (RightBrace, 1),
        [b'.', ..] => (Dot, 1),
        [b'&', ..] => (Ampersand, 1),
        [b'*', ..] => (Star, 1),
        [b'+', ..] => (Plus, 1),
        [b'-', ..] => (Minus, 1),
        [b'~', ..] => (Tilde, 1),
        [b'!', ..] => (Bang, 1),
        [b'/', ..] => (Slash, 1),
        [b'%', ..] => (Percent, 1),
        [b'<', ..] => (Less, 1),
        [b'>', ..] => (Greater, 1),
        [b'^', ..] => (Caret, 1),
        [b'|', ..] => (Pipe, 1),
        [b'?', ..] => (Question, 1),
        [b':', ..] => (Colon, 1),
        [b';', ..] => (Semicolon, 1),
        [b'=', ..] => (Equal, 1),
        [b',', ..] => (Comma, 1),
        [b'#', ..] => (Hash, 1),
        _ => return (Shape::Stray, 1),
    };
    (Shape::Punctuator(punctuator), length)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(mut text: &str) -> Vec<&str> {
        let mut pieces = Vec::new();
        while let (shape, length @ 1..) = scan(text.as_bytes()) {
            pieces.extend((shape != Shape::Blank).then_some(&text[..length]));
            text = &text[length..];
        }
        pieces
    }

    #[test]
    fn takes_the_longest_match() {
        assert_eq!(split("a+++++b..c<<=1"), ["a", "++", "++", "+", "b", ".", ".", "c", "<<=", "1"]);
        assert_eq!(split("0xe+1 1.e-3f+.5"), ["0xe+1", "1.e-3f", "+", ".5"]);
        assert_eq!(split("a/*/ */b/// c"), ["a", "b"]);
        assert_eq!(split(r#"L"a\"//"x'\''été"#), [r#"L"a\"//""#, "x", r"'\''", "été"]);
        assert_eq!(split("f(“a b”)'x\n"), ["f", "(", "“a b”", ")", "'x", "\n"]);
    }

    #[test]
    fn a_name_may_hold_combining_marks_but_not_start_with_one() {
        assert_eq!(split("e\u{301}te\u{301}+संख्या"), ["e\u{301}te\u{301}", "+", "संख्या"]);
        assert_eq!(split("\u{301}a×b"), ["\u{301}", "a", "×", "b"]);
    }

    #[test]
    fn agrees_with_the_spelling_of_every_punctuator() {
        let alphabet = || "()[]{}.-><+&*~!/%=^|?:;,# ".chars();
        for a in alphabet() {
            for (b, c) in alphabet().flat_map(|b| alphabet().map(move |c| (b, c))) {
                let text = format!("{a}{b}{c}");
                let scanned = match scan(text.as_bytes()) {
                    (Shape::Punctuator(found) | Shape::Digraph(found), 3) => Some(found),
                    _ => None,
                };
                assert_eq!(scanned, Punctuator::from_spelling(&text), "{text}");
                if let (Shape::Punctuator(found) | Shape::Digraph(found), n) = scan(text.as_bytes())
                {
                    assert_eq!(Some(found), Punctuator::from_spelling(&text[..n]));
                }
            }
        }
    }
}
