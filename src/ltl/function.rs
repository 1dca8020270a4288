//! An LTL function.

use index_vec::IndexVec;

use super::frame::Frame;
use crate::ertl::Code;
use crate::graph::Block;
use crate::source::Position;
use crate::symbols::Symbol;
use crate::x86::Register;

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
