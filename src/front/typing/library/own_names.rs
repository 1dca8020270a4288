//! Settles a clash between a program's name and a system header's.
//!
//! glibc's `<stdlib.h>` declares hundreds of names that C leaves to the program, such as `select`
//! and `uint`. A program that gives one another meaning keeps its own.

use crate::base::source::Name;
use crate::front::syntax::ast::{Identifier, Provenance};
use crate::front::syntax::library::is_well_known;
use crate::front::typing::state::{Binding, Checked, Context};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Winner {
    Earlier,
    Later,
}

/// Which of two conflicting declarations of `name` stands. `None` if the conflict is an error.
pub fn winner(cx: &Context, name: Name, earlier: Provenance) -> Option<Winner> {
    use Provenance::{BuiltIn, Program, System};
    match (earlier, cx.bindings.provenance) {
        (Program, Program) | (System, System) | (BuiltIn, BuiltIn) => None,
        (System, BuiltIn) => Some(Winner::Later),
        (BuiltIn, System) => Some(Winner::Earlier),
        _ if cx.language.follows_gcc || is_well_known(cx.spelling(name)) => None,
        (_, Program) => Some(Winner::Later),
        (Program, _) => Some(Winner::Earlier),
    }
}

/// As [`Context::bind`], but for a name that a header may have too.
pub fn bind(cx: &mut Context, identifier: Identifier, binding: Binding) -> Checked<()> {
    let earlier = cx.bindings.get_in_this_scope(identifier.name);
    match earlier.and_then(|earlier| winner(cx, identifier.name, earlier.provenance)) {
        Some(Winner::Earlier) => {}
        Some(Winner::Later) => cx.bindings.declare(identifier.name, identifier.span, binding),
        None => cx.bind(identifier, binding)?,
    }
    Ok(())
}
