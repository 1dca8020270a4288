//! The rules that ERTL and LTL share within a block: x86 can encode each instruction, and a
//! comparison has set the flags wherever they are read.

use super::flaw::{Locate, Verdict, require};
use super::types::check_address;
use crate::back::ertl::{Code, Operation, Terminator};
use crate::base::graph::ENTRY;
use crate::base::ir::Size;

/// What the other checks and the printers rely on.
pub fn check_indices<R: Copy>(code: &Code<R>, slot_count: usize) -> Verdict {
    require!(!code.is_empty(), "there is no entry block");
    let check_target = |target| {
        require!(target != ENTRY, "an edge leads to the entry");
        require!(code.get(target).is_some(), "an edge leads to a block that does not exist");
        Ok(())
    };
    for (block, body) in code.iter_enumerated() {
        body.terminator.targets().iter().copied().try_for_each(check_target).at(block, 0)?;
        for address in body.instructions.iter().filter_map(|it| it.operation.address()) {
            check_address(&address, slot_count).at(block, 0)?;
        }
    }
    Ok(())
}

pub fn check_instructions<R: Copy>(code: &Code<R>) -> Verdict {
    for (block, body) in code.iter_enumerated() {
        let mut has_flags = false;
        for (line, instruction) in body.instructions.iter().enumerate() {
            let operation = instruction.operation;
            check_operands(operation, code).at(block, line)?;
            check_flags(operation.reads_flags(), has_flags).at(block, line)?;
            if operation.changes_flags() {
                has_flags = matches!(operation, Operation::Compare { .. } | Operation::Test { .. });
            }
        }
        let branches = matches!(body.terminator, Terminator::Branch { .. });
        check_flags(branches, has_flags).at(block, body.instructions.len())?;
    }
    Ok(())
}

fn check_flags(are_read: bool, are_set: bool) -> Verdict {
    require!(are_set || !are_read, "the flags are read, but they hold no comparison of this block");
    Ok(())
}

fn check_operands<R: Copy>(mut operation: Operation<R>, code: &Code<R>) -> Verdict {
    let in_memory = operation.places_mut().iter().flatten().filter(|it| it.is_memory()).count();
    require!(in_memory <= 1, "two operands are in memory");
    match operation {
        Operation::Move { size, to, .. }
        | Operation::Alu { size, to, .. }
        | Operation::Unary { size, to, .. } => {
            let bits = size.bits();
            require!(size >= Size::Long || to.is_memory(), "{bits} bits of a register are written");
        }
        Operation::Shift { width, count: Some(count), .. } => {
            require!(u32::from(count) < width.bits(), "a shift by {count} is too far");
        }
        Operation::TableAddress { block, .. } => {
            let terminator = code.get(block).map(|body| &body.terminator);
            let has_table = matches!(terminator, Some(Terminator::Table { .. }));
            require!(has_table, "L{} does not end with a jump table", block.index());
        }
        _ => {}
    }
    Ok(())
}
