//! Code emission: turns linear code and the file's objects into the statements of
//! [`assembly`](super::assembly). Prologues, epilogues and intrinsics get their instructions here.
//!
//!     enter; call f; leave    becomes    subq $8, %rsp; .cfi_def_cfa_offset 16; call f@PLT; ...

mod annotations;
mod file;
mod frame;
mod function;
mod intrinsics;
mod output;
mod sections;
mod symbols;

pub use file::{file_end, file_start};
pub use function::emit;
