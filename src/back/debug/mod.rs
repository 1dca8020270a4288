//! Debugging information (*DWARF Debugging Information Format*, version 4): functions, inlined
//! calls, scopes, variables and types. The line table is the assembler's work.
//!
//! [`Subprogram`] describes one function's code by the numbers of its lines, and code emission puts
//! a label at each line that it names. [`unit()`] then has gimli write the whole file's entries.
//! The result is statements, so the text and the object get the same bytes.
//!
//! At `-O0` each local has a place in the frame. With the optimizer on, only parameters have
//! locations, and only where their values are known to be right.

mod arguments;
mod entries;
mod functions;
mod sections;
mod subprogram;
mod types;
mod unit;

pub use sections::source_files;
pub use subprogram::Subprogram;
pub use unit::unit;
