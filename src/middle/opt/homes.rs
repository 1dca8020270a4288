//! Keeps every local of the source in the frame, where a debugger can always read and change it.
//! This is for `-O0 -g`, and runs on the first RTL, after the search for unset variables.
//!
//!     x ← x + 1    becomes    #1 ← M[x]; #2 ← #1 + 1; M[x] ← #2

use super::ssa::demote;
use crate::base::ir::Slot;
use crate::middle::rtl::{Function, Home, Pseudo};
use crate::middle::select;

pub fn keep_locals_in_memory(function: &mut Function, tree: &select::Function) {
    let mut demoted = Vec::new();
    let mut demote_later = |variable: select::Variable| {
        demoted.push(Pseudo::new(variable.index()));
        Slot::new(function.slots.len() + demoted.len() - 1)
    };
    let home = |home: &select::Home| match *home {
        select::Home::Slot(slot) => Home::In(slot),
        select::Home::Variable(variable) => Home::In(demote_later(variable)),
        select::Home::Behind(pointer) => Home::Behind(demote_later(pointer)),
    };
    function.debug.homes = tree.homes.iter().map(home).collect();
    demote(function, demoted.into_iter());
}
