//! A place in the text, and the words, numbers and strings that can be taken from there.

use std::ops::RangeInclusive;

use super::syntax::{Value, ValueKind, Word};
use super::{Parsed, mistake};
use crate::base::ir::ValueType;
use crate::base::source::{Position, Span, limits};
use crate::base::vocabulary::TYPES;

/// Always stands after any blanks and comment. It is copied to look ahead.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub rest: &'a str,
    /// The position of `rest`, and the one just after what was last taken.
    here: Position,
    taken: Position,
}

pub fn is_in_name(letter: char) -> bool {
    unicode_ident::is_xid_continue(letter) || letter.is_alphanumeric() || ".$#'@".contains(letter)
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, start: Position) -> Cursor<'a> {
        let mut cursor = Cursor { rest: text, here: start, taken: start };
        cursor.take(0);
        cursor
    }

    pub fn take(&mut self, length: usize) -> Word<'a> {
        let (text, after) = self.rest.split_at(length);
        let span = Span::new(self.here, Position(self.here.0 + length as u32));
        let mut rest =
            after.trim_start_matches(|blank: char| blank != '\n' && blank.is_whitespace());
        if rest.starts_with("//") || rest.starts_with(';') {
            rest = rest.trim_start_matches(|letter| letter != '\n');
        }
        let here = Position(span.end.0 + (after.len() - rest.len()) as u32);
        *self = Cursor { rest, here, taken: span.end };
        Word { text, span }
    }

    /// From an earlier place to what was last taken.
    pub fn since(&self, earlier: Cursor) -> Span {
        Span::new(earlier.here, self.taken)
    }

    /// Whether no blank stands before the rest.
    pub fn is_joined(&self) -> bool {
        self.here == self.taken
    }

    pub fn is_at_line_end(&self) -> bool {
        self.rest.is_empty() || self.rest.starts_with('\n')
    }

    pub fn skip_line(&mut self) {
        self.take(self.rest.find('\n').map_or(self.rest.len(), |end| end + 1));
    }

    pub fn skip_empty_lines(&mut self) {
        while self.eat("\n") {}
    }

    /// Goes back to where it was unless `parse` finds something.
    pub fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = *self;
        parse(self).or_else(|| {
            *self = start;
            None
        })
    }

    fn run_length(&self) -> usize {
        self.rest.find(|letter| !is_in_name(letter)).unwrap_or(self.rest.len())
    }

    /// Takes a sign, or a whole word, if it comes next.
    pub fn eat(&mut self, text: &str) -> bool {
        let is_next = self.rest.strip_prefix(text).is_some_and(|after| {
            !(text.ends_with(char::is_alphanumeric) && after.starts_with(is_in_name))
        });
        is_next.then(|| self.take(text.len())).is_some()
    }

    pub fn eat_any(&mut self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.eat(text))
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { self.expected(&format!("`{text}`")) }
    }

    pub fn expected<T>(&self, what: &str) -> Parsed<T> {
        let Some(first) = self.rest.chars().next().filter(|&first| first != '\n') else {
            return mistake(Span::at(self.taken), format!("expected {what} before the line ends"));
        };
        let found = { *self }.take(self.run_length().max(first.len_utf8()));
        mistake(found.span, format!("expected {what}, not `{}`", found.text.escape_debug()))
    }

    /// One or more, between commas. After a comma the list may go on in the next line.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            self.skip_empty_lines();
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// A list that may be empty, and the bracket that ends it.
    pub fn list_until<T>(
        &mut self,
        end: &str,
        item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let items = if self.rest.starts_with(end) { Vec::new() } else { self.list(item)? };
        if self.eat(end) { Ok(items) } else { self.expected(&format!("`,` or `{end}`")) }
    }

    pub fn name(&mut self) -> Option<Word<'a>> {
        let starts_name =
            |first: char| is_in_name(first) && !first.is_ascii_digit() && first != '@';
        self.rest.starts_with(starts_name).then(|| self.take(self.run_length()))
    }

    /// Also takes one that starts with a digit, as a label or a symbol may.
    pub fn word(&mut self, what: &str) -> Parsed<Word<'a>> {
        match self.run_length() {
            0 => self.expected(what),
            length => Ok(self.take(length)),
        }
    }

    /// The word after a colon, with no blank on either side of that.
    pub fn suffix(&mut self) -> Option<Word<'a>> {
        self.attempt(|cursor| {
            (cursor.is_joined() && cursor.eat(":") && cursor.is_joined()).then_some(())?;
            cursor.word("").ok()
        })
    }

    pub fn type_(&mut self) -> Parsed<ValueType> {
        let type_ = TYPES.into_iter().find(|type_| self.eat(type_.name()));
        type_.map_or_else(|| self.expected("`i32`, `i64`, `f32`, `f64` or `v128`"), Ok)
    }

    pub fn type_suffix(&mut self) -> Option<ValueType> {
        self.attempt(|cursor| {
            let suffix = cursor.suffix()?;
            TYPES.into_iter().find(|type_| type_.name() == suffix.text)
        })
    }

    pub fn starts_number(&self) -> bool {
        let digits = self.rest.strip_prefix('-').unwrap_or(self.rest);
        digits.starts_with(|first: char| first.is_ascii_digit())
    }

    pub fn starts_value(&self) -> bool {
        self.starts_number() || self.rest.starts_with('&') || { *self }.name().is_some()
    }

    pub fn value(&mut self) -> Parsed<Value<'a>> {
        let start = *self;
        let kind = if self.starts_number() {
            self.number()?
        } else if self.eat("&") {
            ValueKind::Address(self.word("the name of a slot or a symbol")?.text)
        } else if let Some(name) = self.name() {
            ValueKind::Pseudo(name.text)
        } else {
            return self.expected("a pseudo-register or a number");
        };
        Ok(Value { kind, span: self.since(start) })
    }

    fn number(&mut self) -> Parsed<ValueKind<'a>> {
        let is_hexadecimal = self.rest.trim_start_matches('-').starts_with("0x");
        let mut previous = ' ';
        let end = self.rest.find(|letter: char| {
            let takes_sign = previous == ' ' || (matches!(previous, 'e' | 'E') && !is_hexadecimal);
            previous = letter;
            !(is_in_name(letter) || takes_sign && matches!(letter, '+' | '-'))
        });
        let Word { text, span } = self.take(end.unwrap_or(self.rest.len()));
        let bits_type =
            |cursor: &mut Self| cursor.type_suffix().filter(|type_| !type_.is_integer());
        let kind = match is_hexadecimal.then(|| self.attempt(bits_type)).flatten() {
            Some(type_) => bits(text, type_),
            None if !is_hexadecimal && text.contains(['.', 'e', 'E']) => decimal(text),
            None => integer(text).map(ValueKind::Integer),
        };
        kind.map_or_else(
            || mistake(span, format!("`{text}` is not a number that fits its type")),
            Ok,
        )
    }

    pub fn integer_in<T>(&mut self, range: RangeInclusive<T>) -> Parsed<T>
    where
        T: TryFrom<i64> + PartialOrd + std::fmt::Display,
    {
        let start = *self;
        let number = match self.value().map(|value| value.kind) {
            Ok(ValueKind::Integer(number)) => T::try_from(number).ok(),
            _ => None,
        };
        number.filter(|number| range.contains(number)).map_or_else(
            || start.expected(&format!("a number from {} to {}", range.start(), range.end())),
            Ok,
        )
    }

    pub fn alignment(&mut self) -> Parsed<u32> {
        let start = *self;
        let alignment = self.integer_in(1..=limits::ALIGNMENT)?;
        if alignment.is_power_of_two() { Ok(alignment) } else { start.expected("a power of two") }
    }

    pub fn bytes(&mut self) -> Parsed<Vec<u8>> {
        let Some(mut rest) = self.rest.strip_prefix('"').map(str::as_bytes) else {
            return self.expected("a string");
        };
        let mut bytes = Vec::new();
        loop {
            let offset = self.rest.len() - rest.len();
            let here = Span::at(Position(self.here.0 + offset as u32));
            let (byte, length) = match *rest {
                [b'"', ..] => {
                    self.take(offset + 1);
                    return Ok(bytes);
                }
                [] | [b'\n', ..] => return mistake(here, "the string does not end on its line"),
                [b'\\', ref after @ ..] => match escape(after) {
                    Some(escaped) => escaped,
                    None => {
                        return mistake(here, r#"the escapes are \n \r \t \0 \\ \' \" and \xFF"#);
                    }
                },
                [byte, ..] => (byte, 1),
            };
            bytes.push(byte);
            rest = &rest[length..];
        }
    }

    pub fn text(&mut self) -> Parsed<String> {
        let start = *self;
        String::from_utf8(self.bytes()?)
            .or_else(|_| mistake(self.since(start), "this is not UTF-8"))
    }
}

/// What the text after a backslash stands for, and the length of both.
fn escape(text: &[u8]) -> Option<(u8, usize)> {
    let digit = |byte: u8| char::from(byte).to_digit(16);
    Some(match *text {
        [b'n', ..] => (b'\n', 2),
        [b'r', ..] => (b'\r', 2),
        [b't', ..] => (b'\t', 2),
        // C would read an octal number.
        [b'0', b'0'..=b'7', ..] => return None,
        [b'0', ..] => (0, 2),
        [same @ (b'\\' | b'\'' | b'"'), ..] => (same, 2),
        [b'x', high, low, ..] => ((digit(high)? * 16 + digit(low)?) as u8, 4),
        _ => return None,
    })
}

/// Anything that fits in 64 bits, signed or not.
fn integer(text: &str) -> Option<i64> {
    let digits = text.trim_start_matches('-');
    let magnitude = match digits.strip_prefix("0x") {
        Some(digits) => u64::from_str_radix(digits, 16).ok()?,
        None => digits.parse().ok()?,
    };
    if digits == text { Some(magnitude as i64) } else { 0i64.checked_sub_unsigned(magnitude) }
}

fn decimal(text: &str) -> Option<ValueKind<'static>> {
    Some(match text.strip_suffix('f') {
        Some(digits) => {
            ValueKind::Bits(ValueType::F32, digits.parse::<f32>().ok()?.to_bits().into())
        }
        None => ValueKind::Decimal(text.parse().ok()?),
    })
}

fn bits(text: &str, type_: ValueType) -> Option<ValueKind<'static>> {
    let bits = u128::from_str_radix(text.strip_prefix("0x")?, 16).ok()?;
    (u128::BITS - bits.leading_zeros() <= type_.width().bits())
        .then_some(ValueKind::Bits(type_, bits))
}
