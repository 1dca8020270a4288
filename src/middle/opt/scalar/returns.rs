//! Lets two returns meet, so that if-conversion can select between their values.
//!
//! Needs SSA form, and keeps it.

use index_vec::IndexVec;
use smallvec::smallvec;

use crate::base::graph::Block;
use crate::base::ir::ValueType;
use crate::middle::rtl::{BasicBlock, Edge, Function, Instruction, Terminator};

/// Where both arms of the block's branch only compute and return, gives them one `return` to
/// meet at. Tells whether it did. If they stay apart, leaving SSA form takes this back.
pub fn join_returns(
    function: &mut Function,
    entrances: &mut IndexVec<Block, usize>,
    block: Block,
) -> bool {
    let Terminator::Branch(_, edges) = &function.blocks[block].terminator else { return false };
    let returning = |edge: &Edge| {
        let arm = &function.blocks[edge.target];
        let Terminator::Return(values) = &arm.terminator else { return None };
        (entrances[edge.target] == 1 && arm.instructions.iter().all(Instruction::is_pure))
            .then_some((edge.target, *values.first()?))
    };
    let ([Some(then), Some(otherwise)], Some(ValueType::Integer(width))) =
        (edges.each_ref().map(returning), function.signature.sole_result())
    else {
        return false;
    };
    let result = function.new_pseudo(width);
    let target = function.blocks.push(BasicBlock {
        parameters: smallvec![result],
        instructions: Vec::new(),
        terminator: Terminator::Return(smallvec![result.into()]),
        position: function.blocks[block].position,
    });
    entrances.push(2);
    for (arm, value) in [then, otherwise] {
        function.blocks[arm].terminator = Terminator::Jump(Edge::new(target, smallvec![value]));
    }
    true
}
