//! Initializers: `matching` finds the `position` of each value, `parts` lets a later value override
//! an earlier, and `storage` makes data or stores of them.

mod matching;
mod parts;
mod position;
pub mod storage;

pub use matching::{check, check_variable};
