//! GNU's `__attribute__((...))`. Hints are dropped; an attribute that would change what the
//! program means is refused.

use super::context::{Context, Result};
use crate::base::source::{Diagnostic, Warning};
use crate::front::syntax::lexeme::{Kind, Lexeme};
use crate::front::syntax::token::Attributes;
use crate::front::syntax::token::Punctuator::{LeftParen, RightParen};

const HINTS: &str = "access alloc_align alloc_size always_inline artificial cold const deprecated \
    fallthrough flatten format format_arg hot leaf malloc no_instrument_function no_sanitize \
    noclone noinline noipa nonnull nonstring noreturn nothrow optimize pure returns_nonnull \
    sentinel unused used visibility warn_unused_result";

const MEANINGFUL: &str = "alias aligned cleanup common constructor destructor gnu_inline ifunc \
    interrupt may_alias mode ms_abi ms_struct naked packed returns_twice scalar_storage_order \
    section transparent_union vector_size weak weakref";

/// Takes the `((...))` after `__attribute__` from `next`, and returns the attributes' names.
pub fn read(keyword: Lexeme, mut next: impl FnMut() -> Lexeme) -> Result<Vec<Lexeme>> {
    let malformed = || Diagnostic::error(keyword.span, "expected `((...))` after `__attribute__`");
    if !(next().is(LeftParen) && next().is(LeftParen)) {
        return Err(malformed());
    }
    let mut names = Vec::new();
    let mut depth = 2;
    while depth > 0 {
        match next() {
            lexeme if lexeme.is(RightParen) => depth -= 1,
            lexeme if lexeme.kind == Kind::End || depth == 1 => return Err(malformed()),
            lexeme if lexeme.is(LeftParen) => depth += 1,
            lexeme if depth == 2 && lexeme.name().is_some() => names.push(lexeme),
            _ => {}
        }
    }
    Ok(names)
}

/// Refuses the attribute, or notes in `noted` what it says.
pub fn check(context: &mut Context, attribute: Lexeme, noted: &mut Attributes) {
    let spelling = String::from_utf8_lossy(context.lexicon.text(attribute));
    let name = spelling.trim_matches('_');
    noted.never_returns |= name == "noreturn";
    noted.may_be_unused |= matches!(name, "unused" | "used");
    let is_in = |list: &str| list.split(' ').any(|known| known == name);
    if is_in(MEANINGFUL) {
        context
            .diagnostics
            .error(attribute.span, format!("the attribute `{name}` is not supported"));
    } else if !is_in(HINTS) {
        let message = format!("unknown attribute `{name}` is ignored");
        context.diagnostics.warn(Warning::Attributes, attribute.span, message);
    }
}
