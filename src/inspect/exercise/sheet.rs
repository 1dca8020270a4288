//! The sheet that `--emit=exercise` prints for a student to fill in.

use std::sync::Mutex;

use rustc_hash::FxHashSet;

use crate::back::ertl::Names;
use crate::back::regalloc::{Round, describe_edges, temporary_of};
use crate::back::x86::RegisterClass;
use crate::base::ir::{Size, Symbol};
use crate::base::listing::{Context, Listing};

pub const OPENING: &str = "\
// Put one of the registers, or `spilled`, in place of each question mark. To check the answer,
// give minicc the same source, -std, -O and --registers, and --check-coloring=THIS_FILE.
";

/// The exercise is the first round of each class of registers, before any spill code.
#[derive(Default)]
pub struct FirstRounds(Mutex<FxHashSet<(Symbol, RegisterClass)>>);

impl FirstRounds {
    /// Tells whether it is the first of its function and class.
    pub fn note(&self, round: &Round) -> bool {
        let mut seen = self.0.lock().expect("a panic ends the process");
        seen.insert((round.function.symbol, round.class()))
    }
}

pub fn sheet(round: &Round, context: Context) -> Listing {
    let names = Names::new(round.function, context);
    let mut listing = Listing::default();
    listing.heading(format!("function {}", context.label(round.function.symbol)));
    listing.heading(format!("    // K = {}: {}", round.palette.len(), registers(round)));
    for (node, edges) in describe_edges(round, &names) {
        listing.heading(format!(
            "    {:8} → ?        // {edges}",
            names.temporary(temporary_of(node))
        ));
    }
    listing
}

pub fn registers(round: &Round) -> String {
    let names: Vec<_> = round.palette.iter().map(|register| register.name(Size::Quad)).collect();
    names.join(" ")
}
