//! Keeps the program's names and the C library's macros out of each other's way.
//!
//! The library's headers use many more names than the C standard reserves. Unless gcc's
//! conventions hold, a program may take any of them for itself. Typing settles the clashes
//! between declarations, and this module those that involve a macro.

use super::context::Context;
use super::define::meaning;
use super::macros::{Definition, Macro, Operand, Part};
use crate::base::source::Name;
use crate::front::syntax::lexeme::{Kind, Lexeme};
use crate::front::syntax::token::Keyword;

/// Whether the program declares the name of one of the library's constants, as in
/// `enum { LITTLE_ENDIAN, BIG_ENDIAN }` or `int NAME_MAX = 20`.
pub fn is_declared_anew(context: &mut Context, definition: &Definition, usage: Lexeme) -> bool {
    definition.is_system
        && !usage.is_system
        && context
            .declarers
            .as_ref()
            .is_some_and(|declarers| declarers.expects_name(context.lexicon.names))
        && is_number(context, definition, 3)
}

/// Looks through at most `aliases` macros that only name another.
fn is_number(context: &mut Context, definition: &Definition, aliases: u8) -> bool {
    match only_lexeme(definition).map(|lexeme| lexeme.kind) {
        Some(Kind::Number(_)) => true,
        Some(Kind::Identifier(name)) if aliases > 0 => match meaning(context, name) {
            Ok(Some(Macro::Defined(target))) => is_number(context, &target, aliases - 1),
            _ => false,
        },
        _ => false,
    }
}

/// Whether a macro of the program's would garble the text of a system header, as
/// `#define uint unsigned` would glibc's `typedef unsigned int uint`. Headers expect to be steered
/// by macros with capitals or reserved names, and a plain renaming such as
/// `#define malloc checked_malloc` is meant for them too.
pub fn would_garble(context: &Context, definition: &Definition, name: Name, usage: Lexeme) -> bool {
    if !usage.is_system || definition.is_system || context.options.language.follows_gcc {
        return false;
    }
    let names = &context.lexicon.names;
    let spelling = names.spelling(name);
    let new_name = only_lexeme(definition).and_then(Lexeme::name);
    let renames = new_name.is_some_and(|new| Keyword::from_spelling(names.spelling(new)).is_none());
    !renames && !spelling.starts_with('_') && !spelling.contains(char::is_uppercase)
}

/// The body of a macro without parameters, if that is one lexeme.
fn only_lexeme(definition: &Definition) -> Option<Lexeme> {
    match (&definition.body[..], definition.parameters) {
        ([Part { operand: Operand::Lexeme(lexeme), .. }], None) => Some(*lexeme),
        _ => None,
    }
}
