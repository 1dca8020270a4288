//! The back end, for x86-64: ERTL, register allocation, LTL, linearization and the output.

pub mod assembly;
pub mod debug;
mod dwarf;
pub mod emit;
pub mod ertl;
pub mod linear;
pub mod ltl;
mod object;
pub mod output;
pub mod regalloc;
pub mod x86;
