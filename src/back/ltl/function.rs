//! An LTL function.

use index_vec::IndexVec;

use super::frame::Frame;
use crate::back::ertl::Code;
use crate::back::x86::Register;
use crate::base::graph::Block;
use crate::base::ir::Symbol;
use crate::base::source::Position;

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
