//! RTL, the register transfer language: a control-flow graph of three-address instructions over
//! an unlimited supply of pseudo-registers.

mod attributes;
mod build;
mod calls;
mod emitter;
mod estimate;
mod file;
mod function;
mod instruction;
mod occurrences;
mod print;
mod read;
mod tidy;
mod unset;

pub use build::build;
pub use calls::CallGraph;
pub use emitter::Emitter;
pub use estimate::Estimate;
pub use file::{File, print_file};
pub use function::{BasicBlock, Function, Home};
pub use instruction::{
    Edge, Instruction, InstructionKind, Operand, Pseudo, Results, Switch, Terminator,
};
pub use occurrences::Occurrences;
pub use print::{Naming, print, print_with};
pub use read::read;
pub use tidy::tidy;
pub use unset::UnsetRead;
