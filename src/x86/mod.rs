//! Ground floor: the machine. Registers, operators, addressing modes and the System V convention.

pub mod abi;
mod address;
mod operator;
mod register;
mod width;

pub use address::{Address, Base, Index, Scale, Slot};
pub use operator::{BinaryOperator, Condition, Extension, Signedness};
pub use register::{Register, RegisterSet};
pub use width::{Size, Width};
