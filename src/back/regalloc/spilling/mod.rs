//! Spilling. A pseudo-register that gets no colour goes to a stack slot, or is rematerialized if it
//! is a constant. Parts of its live range may be split off, to compete for a register once more.

mod around_calls;
mod around_loops;
mod costs;
mod history;
mod placement;
mod plan;
mod pressure;
mod rewrite;
mod within_blocks;

pub use costs::SpillCosts;
pub use history::{History, Origin};
pub use plan::{Candidates, Plan};
pub use pressure::bound_pressure;
