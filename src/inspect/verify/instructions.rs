//! The rules that ERTL and LTL share within a block: x86 can encode each instruction, its
//! registers are of the right class, and a comparison has set the flags wherever they are read.

use super::flaw::{Locate, Verdict, check_each, require};
use super::types::check_address;
use crate::back::ertl::{Code, Conversion, Operation, Place, Source, Terminator};
use crate::back::x86::RegisterClass::{self, General, Sse};
use crate::base::graph::ENTRY;
use crate::base::ir::{Address, Condition, Size, VectorOperation};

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
        for address in
            body.instructions.iter().filter_map(|instruction| instruction.operation.address())
        {
            check_address(&address, slot_count).at(block, 0)?;
        }
    }
    Ok(())
}

/// `class` tells the class of each register.
pub fn check_instructions<R: Copy>(code: &Code<R>, class: impl Fn(R) -> RegisterClass) -> Verdict {
    for (block, body) in code.iter_enumerated() {
        let mut comparison = None;
        for (line, instruction) in body.instructions.iter().enumerate() {
            let operation = instruction.operation;
            check_operands(operation, code).at(block, line)?;
            check_classes(operation.map(|register, _| class(register))).at(block, line)?;
            if let Some(condition) = operation.condition() {
                check_flags(condition, comparison).at(block, line)?;
            }
            if operation.changes_flags() {
                comparison = operation.is_comparison().then_some(operation);
            }
        }
        let end = body.instructions.len();
        check_each(
            |visit| body.terminator.for_each(|register, _| visit(class(register))),
            |found| expect(General, found),
        )
        .at(block, end)?;
        if let Terminator::Branch { condition, .. } = body.terminator {
            check_flags(condition, comparison).at(block, end)?;
        }
    }
    Ok(())
}

fn check_flags<R>(asked: Condition, comparison: Option<Operation<R>>) -> Verdict {
    require!(comparison.is_some(), "the flags are read, but they hold no comparison of this block");
    let is_floating = matches!(comparison, Some(Operation::FloatCompare { .. }));
    require!(!is_floating || asked.is_unsigned(), "a floating comparison cannot tell `{asked:?}`");
    Ok(())
}

fn expect(wanted: RegisterClass, found: RegisterClass) -> Verdict {
    require!(wanted == found, "an operand is in a register of class {found:?}, not {wanted:?}");
    Ok(())
}

fn check_classes(operation: Operation<RegisterClass>) -> Verdict {
    use Operation::*;
    let general = |address: Address<_>| {
        check_each(|visit| address.for_each(visit), |found| expect(General, found))
    };
    let place = |wanted, place| match place {
        Place::Register(found) => expect(wanted, found),
        Place::Memory(address) => general(address),
    };
    match operation {
        Move { size, from: Source::Place(from), to }
            if [from, to].contains(&Place::Register(Sse)) =>
        {
            require!(size >= Size::Long, "{} bits of an SSE register are moved", size.bits());
            place(Sse, from).and(place(Sse, to))
        }
        FloatConstant { to, .. } | FloatUnary { to, .. } => expect(Sse, to),
        FloatBinary { from: other, to: register, .. }
        | FloatCompare { left: register, right: other, .. } => {
            expect(Sse, register).and(place(Sse, other))
        }
        Vector { operation, from, to } => {
            let read = if let VectorOperation::FromScalar(type_, _) = operation {
                type_.into()
            } else {
                Sse
            };
            from.map_or(Ok(()), |from| place(read, from))
                .and(expect(operation.result_type().into(), to))
        }
        Convert { source, target, from, to, .. } => {
            place(source.into(), from).and(expect(target.into(), to))
        }
        _ => check_each(
            |visit| operation.for_each(|found, _| visit(found)),
            |found| expect(General, found),
        ),
    }
}

fn check_operands<R: Copy>(mut operation: Operation<R>, code: &Code<R>) -> Verdict {
    let in_memory =
        operation.places_mut().iter().flatten().filter(|place| place.is_memory()).count();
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
        Operation::Convert { conversion, source, target, .. } => {
            let exists = match conversion {
                Conversion::Value => source != target && (source.is_float() || target.is_float()),
                Conversion::Bits => {
                    source.is_float() != target.is_float() && source.width() == target.width()
                }
            };
            require!(
                exists,
                "there is no such conversion from {} to {}",
                source.name(),
                target.name()
            );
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
