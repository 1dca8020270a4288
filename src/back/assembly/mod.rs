//! What the back end ends in: instructions, data, sections, symbols and relocations, as a list of
//! statements. `print.rs` writes them as text for the GNU assembler, and decides nothing.
//! [`object`](super::object) encodes them.

mod print;
mod statement;

pub use print::{listing, print};
pub use statement::{
    Binding, Fragment, Property, Row, Section, SectionContents, Statement, Unwind,
};
