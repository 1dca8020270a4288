//! Instruction selection: from the typed tree to trees of the IR's operators, with every load and
//! store explicit. All that is peculiar to C's types ends here: bit-fields become masks, structs
//! become the registers that pass them, and the numbers that fit no register become parts that do.
//!
//! `function`, `statements`, `expressions`, `places` and `initializers` walk the typed tree. The
//! rest build the trees that they need.

mod aggregates;
mod arithmetic;
mod bit_fields;
mod calls;
mod complex;
mod compound;
mod constructors;
mod expressions;
mod floating;
mod function;
mod homes;
mod initializers;
mod layout;
mod nodes;
mod passing;
mod places;
mod print;
mod real;
mod selector;
mod statements;
mod steps;
mod tiles;
mod tree;
mod variadic;
mod vectors;
mod wide;

pub use function::select;
pub use homes::Home;
pub use nodes::{Label, Node, NodeKind, Nodes, Statement, Variable};
pub use print::print;
pub use tree::Function;
