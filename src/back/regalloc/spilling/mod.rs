//! What becomes of the pseudo-registers that get no colour: a slot, a repeated definition, or a
//! second chance for a part of the live range.

mod around_calls;
mod around_loops;
mod bursts;
mod census;
mod fates;
mod history;
mod plan;
mod pressure;
mod rewrite;

pub use census::Census;
pub use history::History;
pub use plan::{Candidates, Plan};
pub use pressure::bound_pressure;
