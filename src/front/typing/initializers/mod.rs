//! Initializers: `matching` finds where each value goes, `parts` lets a later value override an
//! earlier, and `storage` makes data or stores of them.

mod matching;
mod parts;
pub mod storage;

pub use matching::{check, check_variable};
