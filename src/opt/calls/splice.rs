//! Puts a copy of a function's body in place of a call. Needs SSA form, and keeps it.

use crate::graph::{Block, ENTRY};
use crate::rtl::{BasicBlock, Edge, Function, Instruction, Kind, Operand, Pseudo, Terminator};
use crate::select::Call;
use crate::source::{InlinedCall, Inlinings};
use crate::x86::Base;

/// A call without a prototype may disagree with the function that it reaches.
pub fn fits(
    caller: &Function,
    call: &Call<Operand>,
    result: Option<Pseudo>,
    callee: &Function,
) -> bool {
    let passes = |(argument, &parameter): (&Operand, &Pseudo)| {
        argument.pseudo().is_none_or(|it| caller.width(it) == callee.width(parameter))
    };
    call.arguments.len() == callee.parameters().len()
        && call.arguments.iter().zip(callee.parameters()).all(passes)
        && result.is_none_or(|result| Some(caller.width(result)) == callee.result)
}

/// Replaces the calls at these places, which are in the order of the blocks and instructions.
pub fn splice_all(
    caller: &mut Function,
    sites: &[(Block, usize, &Function)],
    inlinings: Option<&Inlinings>,
) {
    // Going backwards keeps the places true, and moves each instruction once.
    for &(block, index, callee) in sites.iter().rev() {
        let before = &mut caller.blocks[block];
        let instructions = before.instructions.split_off(index + 1);
        let Some(Instruction { kind: Kind::Call { result, call }, position }) =
            before.instructions.pop()
        else {
            unreachable!("a site is a call")
        };
        let after = BasicBlock {
            parameters: result.into_iter().collect(),
            instructions,
            terminator: std::mem::take(&mut before.terminator),
            position: before.position,
        };
        let after = caller.blocks.push(after);
        let target = append_body(caller, callee, after, result.is_some());
        if let Some(inlinings) = inlinings {
            let call = InlinedCall { position, callee: callee.symbol };
            caller.blocks[target..].iter_mut().for_each(|copy| note_origin(copy, call, inlinings));
        }
        caller.blocks[block].terminator =
            Terminator::Jump(Edge { target, arguments: call.arguments.into_iter().collect() });
        caller.blocks[block].position = position;
    }
}

fn note_origin(copy: &mut BasicBlock, call: InlinedCall, inlinings: &Inlinings) {
    let positions = copy.instructions.iter_mut().map(|instruction| &mut instruction.position);
    for position in positions.chain([&mut copy.position]) {
        *position = inlinings.copy(*position, call);
    }
}

/// Gives the copy's entry. Its returns go on in `after`.
fn append_body(
    caller: &mut Function,
    callee: &Function,
    after: Block,
    passes_result: bool,
) -> Block {
    let (pseudos, slots, blocks) = (caller.pseudos.len(), caller.slots.len(), caller.blocks.len());
    caller.pseudos.extend_from_slice(&callee.pseudos);
    caller.slots.extend_from_slice(&callee.slots);
    caller.blocks.extend(callee.blocks.iter().cloned().map(|mut block| {
        block.definitions_mut().for_each(|pseudo| *pseudo += pseudos);
        block.replace_uses(|pseudo| (pseudo + pseudos).into());
        for address in block.instructions.iter_mut().filter_map(Instruction::address_mut) {
            if let Base::Slot(slot) = &mut address.base {
                *slot += slots;
            }
        }
        block.terminator.edges_mut().iter_mut().for_each(|edge| edge.target += blocks);
        if let Terminator::Return(value) = block.terminator {
            block.terminator = Terminator::Jump(Edge {
                target: after,
                arguments: value.filter(|_| passes_result).into_iter().collect(),
            });
        }
        block
    }));
    ENTRY + blocks
}
