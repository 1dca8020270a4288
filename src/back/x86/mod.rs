//! The machine: its registers and instructions, and the System V conventions for them.

pub mod abi;
pub mod instruction;
mod intrinsics;
pub mod linking;
pub mod packed;
mod reference;
mod register;
pub mod syntax;

pub use intrinsics::IntrinsicRegisters;
pub use reference::{Label, Reference, Relocation};
pub use register::{Register, RegisterClass, RegisterSet};
