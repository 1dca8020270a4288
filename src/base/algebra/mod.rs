//! The one set of rules that rewrites pure operations.
//!
//! The rules see their operands through [`Terms`], so they serve the selection tree, where an
//! operand is a subtree, and the optimizer, where it is a value in SSA form.

mod bits;
mod comparisons;
mod conversions;
mod demanded;
mod division;
mod floats;
mod interval;
mod products;
mod simplify;
mod sums;
mod terms;
#[cfg(test)]
mod tests;

pub use comparisons::{Verdict, simplify_test};
pub use demanded::demanded_part;
pub use division::expand_division;
pub use interval::Interval;
pub use products::logarithm;
pub use simplify::simplify;
pub use terms::{Rewrite, Terms};
