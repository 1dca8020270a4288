//! The machine: its registers, and the System V convention for them.

pub mod abi;
mod register;

pub use register::{Register, RegisterClass, RegisterSet};
