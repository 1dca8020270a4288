//! What the pipeline starts from.

use crate::base::ir::{Symbol, Symbols};
use crate::base::source::Span;
use crate::front::typing::tree as typed;
use crate::middle::rtl;

pub enum Source {
    C(Box<typed::Program>),
    /// Read from text, and verified.
    Rtl(Box<rtl::File>),
}

impl Source {
    pub fn symbols(&self) -> &Symbols {
        match self {
            Source::C(program) => &program.symbols,
            Source::Rtl(file) => &file.symbols,
        }
    }

    pub fn symbols_mut(&mut self) -> &mut Symbols {
        match self {
            Source::C(program) => &mut program.symbols,
            Source::Rtl(file) => &mut file.symbols,
        }
    }

    /// The assembly outside functions.
    pub fn assembly(&self) -> &[String] {
        match self {
            Source::C(program) => &program.assembly,
            Source::Rtl(file) => &file.assembly,
        }
    }

    /// Each function that has a body, with the text from its name to the start of its last token.
    pub fn outline(&self) -> Vec<(Symbol, Span)> {
        let of_c = |function: &typed::Function| {
            (function.symbol, Span::new(function.span.start, function.closing_brace.start))
        };
        let of_rtl = |function: &rtl::Function| {
            let end = function.blocks.iter().map(|block| block.position).max();
            (function.symbol, Span::new(function.position, end.unwrap_or(function.position)))
        };
        match self {
            Source::C(program) => program.functions.iter().map(of_c).collect(),
            Source::Rtl(file) => file.functions.iter().map(of_rtl).collect(),
        }
    }

    /// In expressions or instructions.
    pub(super) fn size(&self) -> usize {
        match self {
            Source::C(program) => program.functions.iter().map(|one| one.expressions.len()).sum(),
            Source::Rtl(file) => file.functions.iter().map(rtl::Function::size).sum(),
        }
    }
}

impl From<typed::Program> for Source {
    fn from(program: typed::Program) -> Source {
        Source::C(Box::new(program))
    }
}
