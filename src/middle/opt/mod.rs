//! The optimizer: passes over RTL in SSA form, one to a file. `pipeline/passes.rs` gives their order.

mod analysis;
mod calls;
mod debugging;
mod loops;
mod lowering;
mod memory;
mod normal_form;
mod outcome;
mod scalar;
mod ssa;
mod summary;
mod unit;
mod values;
mod vectorize;

pub use calls::arguments::run as propagate_arguments;
pub use calls::constant_tests::answer_constant_tests;
pub use debugging::{keep_frames, keep_locals_in_memory};
pub use summary::FileSummary;
pub use unit::Unit;
pub use vectorize::Remark;
