//! Ground floor: pure operations and the one set of rules that rewrites them.
//!
//! The rules see their operands through [`Terms`], so they serve the selection tree, where an
//! operand is a subtree, and the optimizer, where it is a value in SSA form.

mod bits;
mod comparisons;
mod conversions;
mod division;
mod interval;
mod operation;
mod products;
mod simplify;
mod sums;
mod terms;
#[cfg(test)]
mod tests;
mod tiling;

pub use comparisons::{Verdict, simplify_test};
pub use division::expand_division;
pub use interval::Interval;
pub use operation::{Operation, Overflow, Test};
pub use simplify::simplify;
pub use terms::Terms;
pub use tiling::{fold_address, tile, tile_address};
