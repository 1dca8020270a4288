//! The back end, for x86-64: ERTL, register allocation, LTL, linearization and the output.

pub mod assembly;
pub mod emit;
pub mod ertl;
pub mod linear;
pub mod ltl;
pub mod regalloc;
pub mod x86;
