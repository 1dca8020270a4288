//! Keeps what a debugger needs, under `-O0 -g`: every local of the source stays in the
//! frame, where it can always be read and changed, and every frame stays for the backtrace. Runs on
//! the first RTL, after the search for unset variables.
//!
//!     x ← x + 1    becomes    #1 ← M[x]; #2 ← #1 + 1; M[x] ← #2

use index_vec::{IndexVec, index_vec};

use super::ssa::demote;
use crate::base::ir::{Slot, Symbol, Symbols};
use crate::base::settings::Settings;
use crate::middle::rtl::{CallGraph, Function, Home, Pseudo};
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

/// Outside `--cc`, a program may count on a cycle of tail calls to take no stack. There a function
/// keeps its frame only if every chain of them that it starts is sure to end.
pub fn keep_frames(functions: &mut [Function], symbols: &Symbols, settings: &Settings) {
    let graph = CallGraph::new(functions.iter(), symbols);
    let mut ends: IndexVec<Symbol, bool> = index_vec![false; symbols.len()];
    for function in graph.waves(functions.iter_mut().collect()).into_iter().flatten() {
        ends[function.symbol] =
            function.tail_calls().all(|call| call.direct().is_some_and(|callee| ends[callee]));
        function.debug.keeps_frame = ends[function.symbol] || settings.follows_gcc;
    }
}
