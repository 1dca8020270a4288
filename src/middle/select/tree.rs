//! A function after selection: a list of statements over trees, with only jumps for control.

use index_vec::IndexVec;

use super::homes::Home;
use super::nodes::{Nodes, Statement, Variable};
use crate::base::ir::{Signature, Slot, SlotInfo, Symbol};
use crate::base::source::Position;
use crate::front::typing::tree::Local;

pub struct Function {
    pub symbol: Symbol,
    pub position: Position,
    pub declared_inline: bool,
    pub parameters: Vec<Variable>,
    pub signature: Signature,
    /// The parameters that are `restrict` pointers, as a set of their indices.
    pub restricted: u64,
    pub slots: IndexVec<Slot, SlotInfo>,
    pub homes: IndexVec<Local, Home>,
    pub nodes: Nodes,
    pub label_count: usize,
    /// The last does not fall through.
    pub body: Vec<(Statement, Position)>,
}
