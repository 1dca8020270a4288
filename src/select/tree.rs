//! A function after selection: a list of statements over trees, with only jumps for control.

use index_vec::IndexVec;

use super::nodes::{Node, Nodes, Variable};
use crate::source::{Name, Position};
use crate::symbols::Symbol;
pub use crate::typing::tree::Label;
use crate::x86::{Slot, Width};

pub struct Function {
    pub symbol: Symbol,
    pub position: Position,
    pub declared_inline: bool,
    pub parameters: Vec<Variable>,
    pub result: Option<Width>,
    pub slots: IndexVec<Slot, SlotInfo>,
    pub nodes: Nodes,
    pub label_count: usize,
    /// The last is a `Return`.
    pub body: Vec<(Statement, Position)>,
}

/// An array, a struct, or a variable whose address is taken.
#[derive(Clone, Copy, Debug)]
pub struct SlotInfo {
    pub name: Option<Name>,
    pub size: u32,
    pub alignment: u32,
}

pub enum Statement {
    Evaluate(Node),
    Label(Label),
    Goto(Label),
    /// Goes to the first label unless the condition is zero.
    Branch(Node, Label, Label),
    Switch {
        value: Node,
        cases: Vec<(i64, Label)>,
        default: Label,
    },
    Return(Option<Node>),
}
