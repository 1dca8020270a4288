//! The source text behind a position, for the warnings that depend on how code is written.

use crate::base::source::Position;
use crate::front::typing::state::Context;

const TAB_WIDTH: usize = 8;

/// A line of the source, cut in two at some position.
#[derive(Clone, Copy, Default)]
pub struct Line<'a> {
    pub before: &'a [u8],
    pub after: &'a [u8],
    pub start: Position,
}

impl<'a> Line<'a> {
    pub fn at(cx: &Context<'a>, position: Position) -> Line<'a> {
        let Some((text, offset)) = cx.sources.line_around(position) else { return Line::default() };
        let (before, after) = text.split_at(offset.min(text.len()));
        Line { before, after, start: Position(position.0 - offset as u32) }
    }

    /// The line above this one, cut at its end.
    pub fn previous(self, cx: &Context<'a>) -> Line<'a> {
        Line::at(cx, Position(self.start.0.saturating_sub(1)))
    }

    /// Whether only blanks come before the position.
    pub fn is_at_first_token(self) -> bool {
        self.before.trim_ascii_start().is_empty()
    }

    pub fn indentation(self) -> usize {
        let blanks = self.before.iter().take_while(|byte| byte.is_ascii_whitespace());
        blanks.fold(0, |width, &blank| match blank {
            b'\t' => (width + 1).next_multiple_of(TAB_WIDTH),
            _ => width + 1,
        })
    }
}

/// Whether this token stands at the position. If a macro made it, the macro's name stands there.
pub fn is_written(cx: &Context, position: Position, token: &str) -> bool {
    let is_in_word = |byte: Option<&u8>| byte.is_some_and(|&byte| is_word_byte(byte));
    let rest = Line::at(cx, position).after.strip_prefix(token.as_bytes());
    rest.is_some_and(|rest| !(is_in_word(token.as_bytes().last()) && is_in_word(rest.first())))
}

/// Whether a number, a character or a string stands at the position, rather than a macro's name.
pub fn is_written_literal(cx: &Context, position: Position) -> bool {
    let first = Line::at(cx, position).after.first();
    first.is_some_and(|&first| first.is_ascii_digit() || !is_word_byte(first))
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$' || !byte.is_ascii()
}
