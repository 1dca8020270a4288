//! The optimizer: passes over RTL in SSA form, one to a file. `pipeline.rs` gives their order.

mod analysis;
mod calls;
mod knowledge;
mod loops;
mod lowering;
mod memory;
mod normal_form;
mod outcome;
mod scalar;
mod ssa;
mod unit;
mod values;

pub use knowledge::Knowledge;
pub use unit::Unit;
