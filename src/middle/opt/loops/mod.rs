//! Passes over loops. Each finds every loop with one preheader and one back edge.

mod effects;
pub mod idioms;
pub mod licm;
pub mod reassociate;
pub mod rotate;
pub mod scalar_promotion;
pub mod strength_reduction;
pub mod unroll;
pub mod widen;
