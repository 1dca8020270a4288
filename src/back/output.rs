//! The two ways out for the back end's statements: as text, or as an object.

use super::assembly::{Fragment, print};
use super::object::{self, Assembled};
use crate::base::ir::{Intrinsic, SymbolEntry};
use crate::base::listing::Context;
use crate::middle::rtl;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Text,
    Object,
}

/// A fragment in one of the formats.
pub enum Piece {
    Text(String),
    Object(Assembled),
}

/// A whole file.
pub enum Code {
    /// Pieces, in order.
    Text(Vec<String>),
    Object(Vec<u8>),
}

impl Format {
    /// Only the system's assembler understands assembly that the program has written, be it in an
    /// `asm` or smuggled into a name.
    pub fn or_text_for<'a>(
        self,
        declarations: &[String],
        mut functions: impl Iterator<Item = &'a rtl::Function>,
        context: Context,
    ) -> Format {
        let has_assembly = |function: &rtl::Function| {
            function.calls().any(|call| match call.intrinsic() {
                Some(Intrinsic::Assembly(assembly)) => !assembly.is_blank(),
                _ => false,
            })
        };
        let needs_text = self == Format::Text
            || !declarations.is_empty()
            || context.symbols.iter().any(has_odd_name)
            || functions.any(has_assembly);
        if needs_text { Format::Text } else { Format::Object }
    }

    pub fn convert(self, fragment: &Fragment, context: Context) -> Piece {
        match self {
            Format::Text => Piece::Text(print(fragment, context)),
            Format::Object => Piece::Object(object::assemble(fragment, context.symbols)),
        }
    }

    pub fn join(self, pieces: Vec<Piece>, context: Context) -> Code {
        let (mut texts, mut assembled) = (Vec::new(), Vec::new());
        pieces.into_iter().for_each(|piece| match piece {
            Piece::Text(text) => texts.push(text),
            Piece::Object(fragment) => assembled.push(fragment),
        });
        match self {
            Format::Text => Code::Text(texts),
            Format::Object => Code::Object(object::write(assembled, context.symbols)),
        }
    }
}

/// Such as `memcpy@GLIBC_2.2.5`, or the section `.notes,"",@note #`.
fn has_odd_name(entry: &SymbolEntry) -> bool {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "._-$".contains(letter);
    let is_odd_section = |name: &str| name.is_empty() || !name.chars().all(is_plain);
    entry.label.contains('@') || entry.placement.section.as_deref().is_some_and(is_odd_section)
}
