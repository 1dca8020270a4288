//! The integrated assembler: turns the statements of [`assembly`](super::assembly) into an ELF
//! object, the same as the GNU assembler makes of their text.
//!
//! [`assemble`] works on one function, on any thread. It encodes the instructions and sizes the
//! jumps. [`write`] joins the results, and adds the symbols, relocations and DWARF tables.

mod assemble;
mod chunk;
mod elf;
mod encoding;
mod file;
mod relaxation;
mod sections;
mod symbols;
mod tables;

pub use assemble::{Assembled, assemble};
pub use file::write;
