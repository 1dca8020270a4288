//! What gcc's extended inline assembly means on x86-64: its registers, its constraint letters and
//! the escapes of its templates. See "Extended Asm" and "Machine Constraints" in gcc's manual.

mod constraint;
mod registers;
mod template;

pub use constraint::{Alternative, Constraint, Direction};
pub use registers::{Demand, Register, Registers, assign, clobbered_by};
pub use template::{Location, Substitute, copy_register, expand, store_flag};
