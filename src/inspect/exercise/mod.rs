//! The colouring exercise: an interference graph without its colours, and the check of an answer.

mod answer;
mod marking;
mod sheet;

pub use answer::Answer;
pub use marking::Marker;
pub use sheet::{FirstRounds, OPENING, sheet};
