//! The integrated assembler: its objects against the GNU assembler's, and in each linker.

mod drift;
mod summary;
mod uses;
