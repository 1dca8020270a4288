//! Translation validation of a register allocation (Rideau and Leroy, *Validating Register
//! Allocation and Spilling*, 2010). It uses none of the allocator's analyses.
//!
//! The allocator may insert, drop and redirect *moves*: copies between registers, spill slots and
//! the slots of incoming arguments, and loads of constants. It may put blocks of moves on edges.
//! Every other instruction must stay, in order, and may have a slot in place of a register.
//!
//! `steps` pairs those instructions. Each read then claims that a variable from before allocation
//! equals a location from after it, and `equations` follows each claim backwards, through the
//! moves of both versions, until it holds trivially or is refuted.

mod check;
mod equations;
mod holders;
mod steps;

pub use check::check;
