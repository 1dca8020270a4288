//! `__has_builtin` and its kin, by which a program asks what the compiler can do.

use super::context::{Context, Result};
use super::macros::Query;
use crate::front::syntax::lexeme::{Kind, Lexeme};
use crate::front::syntax::token::Punctuator::{LeftParen, RightParen};
use crate::front::{attributes, builtins};

/// Takes `(name)` or `(vendor::name)` from `next`, and gives the answer as a number.
pub fn answer(
    context: &mut Context,
    query: Query,
    mut next: impl FnMut(&mut Context) -> Lexeme,
) -> Result<Kind> {
    let opener = next(context);
    if !opener.is(LeftParen) {
        return Err(context.expected("`(`", opener));
    }
    let mut operand = Vec::new();
    loop {
        let lexeme = next(context);
        let text = context.lexicon.text(lexeme);
        match lexeme.kind {
            _ if lexeme.is(RightParen) && !operand.is_empty() => break,
            _ if lexeme.name().is_some() || text.starts_with(b":") => operand.extend(text),
            _ => return Err(context.expected("a name and then `)`", lexeme)),
        }
    }
    let value = value(query, &String::from_utf8_lossy(&operand));
    Ok(Kind::Number(context.lexicon.add(value.to_string().as_bytes())))
}

fn value(query: Query, operand: &str) -> u32 {
    match (query, operand.split_once("::")) {
        (Query::Builtin, _) => builtins::is_known(operand).into(),
        (_, Some(("gnu" | "__gnu__", name))) => attributes::is_known(name).into(),
        (_, Some(_)) => 0,
        (Query::Attribute, None) => attributes::is_known(operand).into(),
        (Query::StandardAttribute, None) => attributes::standard_version(operand).unwrap_or(0),
    }
}
