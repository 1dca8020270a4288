//! Passes over loops. Each finds every loop with one preheader and one back edge.

pub mod addresses;
pub mod fields;
pub mod licm;
mod profile;
pub mod reassociate;
pub mod reduce;
pub mod rotate;
pub mod unroll;
pub mod widen;
