//! Iterated register coalescing (George and Appel, 1996). Takes a graph and a palette, and knows
//! nothing of the machine.

mod conservative;
mod graph;
mod reduce;
mod select;
mod slots;
mod steps;
#[cfg(test)]
mod tests;
mod working;

pub use graph::{Colours, Graph, Move, Node, Price, Reluctance};
pub use select::{Colouring, Spill, colour};
pub use steps::{Rule, Step};
