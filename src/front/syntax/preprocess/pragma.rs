//! The pragmas that concern the preprocessor. The others pass on to the parser.

use super::context::{Context, Result};
use crate::base::source::{Author, Diagnostic, Span, Warning};

/// What a pragma asks of the file that is being read.
pub enum Request {
    /// `#pragma once`.
    Once,
    /// The rest of the file is by this author.
    Author(Author),
    /// The pragma is for the parser, or for whoever reads the output of `-E`.
    PassOn,
    Nothing,
}

pub fn obey(context: &mut Context, text: &[u8], span: Span) -> Result<Request> {
    let text = String::from_utf8_lossy(text);
    let (head, quoted) = text.split_once('"').unwrap_or((&text, ""));
    let string = quoted.rsplit_once('"').map(|(inside, _)| inside);
    let words: Vec<_> = head.split([' ', '\t', '(']).filter(|word| !word.is_empty()).collect();
    match (&words[..], string) {
        (["once"], None) => return Ok(Request::Once),
        (["GCC" | "clang", "system_header"], None) => return Ok(Request::Author(Author::Vendor)),
        (["minicc", "system"], None) => return Ok(Request::Author(Author::System)),
        (["minicc", "program"], None) => return Ok(Request::Author(Author::Program)),
        (["push_macro"], Some(name)) => context.macros.push(context.lexicon.names.intern(name)),
        (["pop_macro"], Some(name)) => context.macros.pop(context.lexicon.names.intern(name)),
        ([name @ ("push_macro" | "pop_macro"), ..], _) => {
            let message =
                format!("`#pragma {name}` takes a macro's name as a string: `(\"NAME\")`");
            return Err(Diagnostic::error(span, message));
        }
        (["GCC", "warning"], Some(message)) => {
            context.diagnostics.warn(Warning::Cpp, span, message)
        }
        (["GCC", "error"], Some(message)) => return Err(Diagnostic::error(span, message)),
        // Types are checked after the whole file is read, so this holds for all of it.
        (["GCC", "diagnostic", "ignored"], Some(flag)) => {
            context.diagnostics.turn_off(flag.trim_start_matches("-W"));
            return Ok(Request::PassOn);
        }
        _ => return Ok(Request::PassOn),
    }
    Ok(Request::Nothing)
}
