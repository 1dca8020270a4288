//! Instruction selection: from the typed tree to trees of x86 operators, with every load and
//! store explicit.

mod aggregates;
mod arithmetic;
mod build;
mod expressions;
mod homes;
mod layout;
mod memory;
mod nodes;
mod notation;
mod print;
mod tiles;
mod tree;

pub use build::select;
pub use memory::{Access, AliasClass, Load, Scalar, Store};
pub use nodes::{Call, Callee, Kind, Node, Nodes, Variable, VariableInfo};
pub use notation::Notation;
pub use print::print;
pub use tree::{Function, Label, SlotInfo, Statement};
