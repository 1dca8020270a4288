//! Instruction selection: from the typed tree to trees of the machine's operators, with every load and
//! store explicit.

mod aggregates;
mod arithmetic;
mod build;
mod expressions;
mod homes;
mod layout;
mod nodes;
mod print;
mod tiles;
mod tree;

pub use build::select;
pub use nodes::{Label, Node, NodeKind, Nodes, Statement, Variable};
pub use print::print;
pub use tree::Function;
