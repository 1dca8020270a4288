//! What the formats of `printf` and `scanf` have in common.

use crate::base::ir::Size;
use crate::inspect::interp::stop::{Step, missing};

/// The part of a format that is still to be read.
pub struct Format<'f>(pub &'f [u8]);

/// A length modifier.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Length {
    Char,
    Short,
    Plain,
    Long,
    LongDouble,
}

impl Length {
    pub fn of_integer(self) -> Size {
        match self {
            Length::Char => Size::Byte,
            Length::Short => Size::Word,
            Length::Plain => Size::Long,
            Length::Long | Length::LongDouble => Size::Quad,
        }
    }
}

impl<'f> Format<'f> {
    pub fn take_while(&mut self, is_wanted: impl Fn(&u8) -> bool) -> &'f [u8] {
        let taken;
        (taken, self.0) = self.0.split_at(self.0.iter().take_while(|byte| is_wanted(byte)).count());
        taken
    }

    pub fn next(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    /// Reads the byte if it comes next.
    pub fn skip(&mut self, byte: u8) -> bool {
        self.0.first() == Some(&byte) && self.next().is_some()
    }

    pub fn number(&mut self) -> Option<usize> {
        let digits = self.take_while(u8::is_ascii_digit);
        str::from_utf8(digits).ok()?.parse::<i32>().ok().map(|number| number as usize)
    }

    pub fn length(&mut self) -> Length {
        match self.take_while(|byte| b"hlLqjzt".contains(byte)) {
            b"" => Length::Plain,
            b"hh" => Length::Char,
            b"h" => Length::Short,
            b"L" => Length::LongDouble,
            _ => Length::Long,
        }
    }
}

pub fn unknown_conversion<T>(letter: u8) -> Step<T> {
    missing(&format!("the conversion `%{}`", letter.escape_ascii()))
}
