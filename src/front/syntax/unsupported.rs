//! The parts of C that no dialect has, and the one way in which they are refused.

use super::token::Keyword;
use crate::base::source::{Diagnostic, Span};

pub const VARIABLE_LENGTH_ARRAYS: &str = "variable-length arrays are";

/// `feature` ends in its verb, as in "bit-fields are".
pub fn refusal(span: Span, feature: &str) -> Diagnostic {
    Diagnostic::error(span, format!("{feature} not supported"))
}

/// The missing feature that a keyword belongs to.
pub fn keyword(keyword: Keyword) -> Option<&'static str> {
    Some(match keyword {
        Keyword::Float | Keyword::Double | Keyword::Complex => "floating point is",
        Keyword::Atomic => "atomics are",
        Keyword::Asm => "inline assembly is",
        Keyword::ThreadLocal => "thread-local storage is",
        _ => return None,
    })
}
