//! Constant expressions: their values, the arithmetic on those, and their evaluation on the tree.

mod evaluate;
mod objects;
mod real;
mod value;

pub use evaluate::{Obstacle, initial_value, integer, literal, truth, value};
pub use real::Real;
pub use value::{Constant, Number};
