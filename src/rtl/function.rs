//! An RTL function and its basic blocks.

use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use super::instruction::{Edge, Instruction, Kind, Operand, Pseudo, Terminator};
use crate::algebra::Operation;
use crate::graph::{Block, ENTRY, Flow};
use crate::select::{SlotInfo, VariableInfo};
use crate::source::Position;
use crate::symbols::Symbol;
use crate::x86::{Address, Base, Slot, Width};

#[derive(Clone, Debug)]
pub struct Function {
    pub symbol: Symbol,
    pub position: Position,
    pub declared_inline: bool,
    pub result: Option<Width>,
    /// No edge leads to the entry block, and its parameters are the function's.
    pub blocks: IndexVec<Block, BasicBlock>,
    pub pseudos: IndexVec<Pseudo, VariableInfo>,
    pub slots: IndexVec<Slot, SlotInfo>,
}

#[derive(Clone, Debug, Default)]
pub struct BasicBlock {
    pub parameters: SmallVec<[Pseudo; 4]>,
    pub instructions: Vec<Instruction>,
    pub terminator: Terminator,
    /// Where the terminator comes from.
    pub position: Position,
}

impl BasicBlock {
    /// A block that does nothing but take the edge.
    pub fn forwarding(edge: Edge, position: Position) -> BasicBlock {
        BasicBlock { terminator: Terminator::Jump(edge), position, ..BasicBlock::default() }
    }

    #[inline]
    pub fn for_each_use(&self, mut visit: impl FnMut(Pseudo)) {
        self.instructions.iter().for_each(|instruction| instruction.for_each_use(&mut visit));
        self.terminator.for_each_use(visit);
    }

    pub fn replace_uses(&mut self, mut replace: impl FnMut(Pseudo) -> Operand) {
        self.instructions.iter_mut().for_each(|instruction| instruction.replace_uses(&mut replace));
        self.terminator.replace_uses(replace);
    }

    /// The parameters, and then the results of the instructions.
    pub fn definitions(&self) -> impl Iterator<Item = Pseudo> + Clone {
        self.parameters
            .iter()
            .copied()
            .chain(self.instructions.iter().filter_map(Instruction::result))
    }

    pub fn definitions_mut(&mut self) -> impl Iterator<Item = &mut Pseudo> {
        self.parameters
            .iter_mut()
            .chain(self.instructions.iter_mut().filter_map(Instruction::result_mut))
    }

    /// What an operand in this block stands for when the block is entered along `edge`.
    pub fn as_passed(&self, operand: Operand, edge: &Edge) -> Operand {
        let index = self.parameters.iter().position(|&parameter| operand == parameter.into());
        index.map_or(operand, |index| edge.arguments[index])
    }

    /// A rough count of machine instructions.
    pub fn size(&self) -> usize {
        let size = |instruction: &Instruction| match &instruction.kind {
            Kind::Compute { operation: Operation::Copy(_) | Operation::Truncate(_), .. } => 0,
            Kind::Call { call, .. } => 2 + call.arguments.len(),
            _ => 1,
        };
        self.instructions.iter().map(size).sum::<usize>()
            + self.terminator.edges().len().saturating_sub(1)
    }
}

impl Function {
    pub fn parameters(&self) -> &[Pseudo] {
        &self.blocks[ENTRY].parameters
    }

    pub fn width(&self, pseudo: Pseudo) -> Width {
        self.pseudos[pseudo].width
    }

    pub fn new_pseudo(&mut self, width: Width) -> Pseudo {
        self.pseudos.push(VariableInfo { name: None, width })
    }

    /// A new pseudo-register with the name and width of another.
    pub fn twin(&mut self, pseudo: Pseudo) -> Pseudo {
        self.pseudos.push(self.pseudos[pseudo])
    }

    pub fn flow(&self) -> Flow {
        Flow::new(
            self.blocks.iter().map(|block| block.terminator.edges().iter().map(|edge| edge.target)),
        )
    }

    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> + Clone {
        self.blocks.iter().flat_map(|block| &block.instructions)
    }

    pub fn size(&self) -> usize {
        self.blocks.iter().map(BasicBlock::size).sum()
    }

    pub fn use_counts(&self) -> IndexVec<Pseudo, u32> {
        let mut counts = index_vec![0; self.pseudos.len()];
        self.blocks.iter().for_each(|block| block.for_each_use(|pseudo| counts[pseudo] += 1));
        counts
    }

    /// Whether a pointer into the frame may exist, so that the frame must outlive every call.
    pub fn takes_slot_address(&self) -> bool {
        let takes = |instruction: &Instruction| {
            matches!(
                instruction.kind,
                Kind::Compute {
                    operation: Operation::Address(Address { base: Base::Slot(_), .. }),
                    ..
                }
            )
        };
        !self.slots.is_empty() && self.instructions().any(takes)
    }

    /// What the function returns, if it returns straight after the block's instructions.
    pub fn returned_after(&self, block: &BasicBlock) -> Option<Option<Operand>> {
        match &block.terminator {
            Terminator::Return(value) => Some(*value),
            Terminator::Jump(edge) => match &self.blocks[edge.target] {
                next @ BasicBlock { terminator: Terminator::Return(value), .. }
                    if next.instructions.is_empty() =>
                {
                    Some(value.map(|value| next.as_passed(value, edge)))
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// Puts a new, empty block on an edge, which takes over the edge's arguments.
    pub fn split_edge(&mut self, from: Block, edge: usize) -> Block {
        let (middle, block) = (self.blocks.next_idx(), &mut self.blocks[from]);
        let onward = std::mem::replace(&mut block.terminator.edges_mut()[edge], middle.into());
        let forwarding = BasicBlock::forwarding(onward, block.position);
        self.blocks.push(forwarding)
    }
}
