//! Puts a copy of a function's body in place of a call. Needs SSA form, and keeps it.

use crate::base::graph::{Block, ENTRY};
use crate::base::ir::{
    Access, Address, Base, Call, Inlining, Intrinsic, Load, Operation, Parameter, Signedness, Size,
    SlotInfo, Store, Symbols, Width,
};
use crate::base::source::{InlinedCall, Inlinings};
use crate::middle::rtl::{
    BasicBlock, Edge, Function, Instruction, InstructionKind, Operand, Terminator,
};

/// The bytes of the largest argument that is copied for an inlined call.
const MOST_COPIED: u32 = 256;

/// A call without a prototype may disagree with the function that it reaches.
pub fn fits(call: &Call<Operand>, callee: &Function) -> bool {
    let (given, wanted) = (&call.signature, &callee.signature);
    given.parameters == wanted.parameters
        && (given.results.is_empty() || given.results == wanted.results)
}

/// A function that needs a frame of its own cannot run in its caller's.
pub fn can_be_inlined(function: &Function, symbols: &Symbols) -> bool {
    let is_large = |parameter: &Parameter| match *parameter {
        Parameter::Block { size, .. } => size > MOST_COPIED,
        _ => false,
    };
    // As in gcc, an inlined function's frame address is its caller's.
    let needs_own_frame =
        |intrinsic: Intrinsic| intrinsic.uses_frame() && intrinsic != Intrinsic::FrameAddress;
    symbols[function.symbol]
        .function()
        .is_none_or(|traits| traits.inlining != Inlining::Never && !traits.returns_twice)
        && !function.signature.parameters.iter().any(is_large)
        && !function.calls().filter_map(Call::intrinsic).any(needs_own_frame)
        && !function.may_be_resumed(symbols)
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
        let Some(Instruction { kind: InstructionKind::Call { results, call }, position }) =
            before.instructions.pop()
        else {
            unreachable!("a site is a call")
        };
        let after = BasicBlock {
            parameters: results.iter().copied().collect(),
            instructions,
            terminator: std::mem::take(&mut before.terminator),
            position: before.position,
        };
        let after = caller.blocks.push(after);
        let target = append_body(caller, callee, after, !results.is_empty());
        if let Some(inlinings) = inlinings {
            let call = InlinedCall { position, callee: callee.symbol };
            caller.blocks[target..].iter_mut().for_each(|copy| note_origin(copy, call, inlinings));
        }
        caller.blocks[block].position = position;
        let arguments =
            call.arguments.iter().zip(&call.signature.parameters).map(|(&argument, parameter)| {
                match *parameter {
                    Parameter::Block { size, alignment } => {
                        copy_argument(caller, block, argument, SlotInfo::unnamed(size, alignment))
                    }
                    Parameter::Value(_) | Parameter::ExtendedResults(_) => argument,
                }
            });
        let arguments = arguments.collect();
        caller.blocks[block].terminator = Terminator::Jump(Edge::new(target, arguments));
    }
}

/// Makes the copy that the call would have put on the stack, and gives its address.
fn copy_argument(
    caller: &mut Function,
    block: Block,
    original: Operand,
    room: SlotInfo,
) -> Operand {
    let (slot, access) = (Base::Slot(caller.slots.push(room)), Access::untyped(Size::Quad));
    for offset in (0..room.size as i32).step_by(8) {
        let [from, to] =
            [Base::Value(original), slot].map(|base| Address { offset, ..base.into() });
        let (result, body) = (caller.new_pseudo(Width::W64), &mut caller.blocks[block]);
        let load = Load { address: from, access, signedness: Signedness::Unsigned };
        let store = Store { address: to, access, value: result.into() };
        let kinds = [
            InstructionKind::Load { result, load, guards_null: false },
            InstructionKind::Store(store),
        ];
        body.instructions.extend(kinds.map(|kind| Instruction { kind, position: body.position }));
    }
    caller.append(block, Width::W64, Operation::Address(slot.into()))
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
    passes_results: bool,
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
        if let Terminator::Return(values) = &mut block.terminator {
            let arguments = values.drain(..).filter(|_| passes_results).collect();
            block.terminator = Terminator::Jump(Edge::new(after, arguments));
        }
        block
    }));
    ENTRY + blocks
}
