//! An LTL function.

use index_vec::IndexVec;

use super::frame::Frame;
use crate::ertl::{Code, Terminator};
use crate::graph::Block;
use crate::source::Position;
use crate::symbols::Symbol;
use crate::x86::{Register, RegisterSet, abi};

#[derive(Clone, Debug)]
pub struct Function {
    pub symbol: Symbol,
    pub position: Position,
    pub blocks: Code<Register>,
    pub frame: Frame,
    /// Whether each block starts between `Enter` and `Leave`.
    pub is_framed: IndexVec<Block, bool>,
    /// What instructions refer to by their `remark`.
    pub remarks: Vec<String>,
}

impl Function {
    /// The registers that a call of this function may change.
    pub fn clobbers(&self) -> RegisterSet {
        let mut written = self.frame.scratch();
        for block in &self.blocks {
            block
                .instructions
                .iter()
                .for_each(|instruction| written |= instruction.operation.writes());
            if let Terminator::TailCall { clobbers, .. } = block.terminator {
                written |= clobbers;
            }
        }
        (written | abi::RESULT) & abi::CALLER_SAVED
    }
}
