//! The machine: its registers, and the System V convention for them.

pub mod abi;
mod intrinsics;
mod register;

pub use intrinsics::IntrinsicRegisters;
pub use register::{Register, RegisterClass, RegisterSet};
