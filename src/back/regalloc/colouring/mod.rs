//! Iterated register coalescing (George and Appel, TOPLAS 1996), with optimistic colouring (Briggs,
//! Cooper and Torczon, TOPLAS 1994). Takes a graph and a palette, and knows nothing of the machine.
//!
//! ```text
//! edges a — b and b — c, move c ← a, two colours    gives    a and c the first, b the second
//! ```

mod conservative;
mod graph;
mod reduce;
mod select;
mod slots;
mod steps;
#[cfg(test)]
mod tests;
mod working;

pub use graph::{Colours, Graph, Move, Node, SpillCost, SpillTier};
pub use select::{Colouring, Spill, colour};
pub use steps::{Rule, Step};
