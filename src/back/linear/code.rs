//! A function as a list of lines.

use crate::back::ertl::{Callee, Instruction};
use crate::back::ltl::Frame;
use crate::back::x86::Register;
use crate::base::graph::Block;
use crate::base::ir::{Condition, Symbol};
use crate::base::source::Position;

pub struct Function {
    pub symbol: Symbol,
    pub position: Position,
    pub frame: Frame,
    pub lines: Vec<Line>,
    /// Each jump table under the name that `TableAddress` has for it.
    pub tables: Vec<(Block, Box<[Block]>)>,
    pub remarks: Vec<String>,
}

pub enum Line {
    /// The start of a block, which needs a label only if something jumps to it.
    Start {
        block: Block,
        is_target: bool,
        is_aligned: bool,
        is_framed: bool,
    },
    Instruction(Instruction<Register>),
    /// Without a condition, always jumps.
    Jump {
        condition: Option<Condition>,
        target: Block,
        position: Position,
    },
    JumpThroughTable {
        table: Register,
        index: Register,
        position: Position,
    },
    Return(Position),
    TailCall(Callee<Register>, Position),
    /// Stops the program, should it ever get here.
    Trap,
}

impl Line {
    pub fn position(&self) -> Option<Position> {
        match *self {
            Line::Start { .. } | Line::Trap => None,
            Line::Instruction(Instruction { position, .. })
            | Line::Jump { position, .. }
            | Line::JumpThroughTable { position, .. }
            | Line::Return(position)
            | Line::TailCall(_, position) => Some(position),
        }
    }
}
