//! What can be known of a control-flow graph from its edges alone.

pub mod dataflow;
mod dominators;
mod flow;
mod frequency;
mod loops;
mod shape;
mod undo_log;

pub use dataflow::Worklist;
pub use dominators::Dominators;
pub use flow::{Block, ENTRY, Flow};
pub use frequency::{ITERATIONS, frequencies};
pub use loops::{Loop, Loops};
pub use shape::Shape;
pub use undo_log::UndoLog;
