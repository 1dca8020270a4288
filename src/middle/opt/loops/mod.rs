//! Passes over loops. Each finds every loop with one preheader and one back edge.

mod contents;
mod counted;
pub mod fields;
pub mod fill;
pub mod licm;
mod linear;
pub mod reassociate;
pub mod reduce;
pub mod rotate;
pub mod unroll;
pub mod widen;
