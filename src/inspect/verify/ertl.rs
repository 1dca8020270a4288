//! Checks ERTL: widths agree, everything is set before it is read, and no machine register
//! carries a value from one block to the next.

use super::flaw::{Locate, Site, Verdict, check_each, require};
use super::instructions::{check_indices, check_instructions};
use super::paths::{Occupancy, framing, given_registers};
use super::unset::Accesses;
use crate::back::ertl::{self, Function, Names, Operation, Role, Temporary, flow_of};
use crate::back::regalloc::class_of;
use crate::back::x86::{RegisterSet, abi};
use crate::base::graph::{ENTRY, Flow};
use crate::base::ir::{ValueType, VectorOperation, Width};
use crate::base::listing::Context;

pub fn check(function: &Function, context: Context) -> Verdict {
    check_indices(&function.blocks, function.slots.len())?;
    let (checker, flow) = (Checker { function, context }, flow_of(&function.blocks));
    check_instructions(&function.blocks, |temporary| class_of(function, temporary))
        .and_then(|()| checker.widths())
        .and_then(|()| checker.machine_registers(&flow))
        .and_then(|()| checker.pseudo_registers(&flow))
        .map_err(|flaw| flaw.quoting(&ertl::print(function, context), context))
}

struct Checker<'a> {
    function: &'a Function,
    context: Context<'a>,
}

impl Checker<'_> {
    fn name(&self, temporary: Temporary) -> String {
        Names::new(self.function, self.context).temporary(temporary).to_owned()
    }

    fn widths(&self) -> Verdict {
        for (block, body) in self.function.blocks.iter_enumerated() {
            for (line, instruction) in body.instructions.iter().enumerate() {
                self.operands(&instruction.operation).at(block, line)?;
            }
            check_each(
                |visit| body.terminator.for_each(|temporary, _| visit(temporary)),
                |temporary| self.access(temporary, Role::Read, [Width::W64; 2]),
            )
            .at(block, body.instructions.len())?;
        }
        Ok(())
    }

    fn operands(&self, operation: &Operation<Temporary>) -> Verdict {
        if let Some(address) = operation.address()
            && !matches!(operation, Operation::Lea { .. })
        {
            check_each(
                |visit| address.for_each(visit),
                |part| self.access(part, Role::Read, [Width::W64; 2]),
            )?;
        }
        check_each(
            |visit| operation.for_each(|temporary, role| visit((temporary, role))),
            |(temporary, role)| self.access(temporary, role, widths_of(operation)),
        )
    }

    /// Reading fewer bits than a pseudo-register has is a truncation, and so is writing more.
    fn access(&self, temporary: Temporary, role: Role, [read, written]: [Width; 2]) -> Verdict {
        let own = self.function.width(temporary);
        // The address of a vector is only a word.
        let is_address =
            read == Width::W128 && self.function.temporaries[temporary].type_ == ValueType::I64;
        let reads_too_many = role.reads() && read > own && !is_address;
        let writes_too_few = role.writes() && written < own && temporary.is_pseudo();
        require!(!reads_too_many, "`{}` has 32 bits, but 64 are read", self.name(temporary));
        require!(!writes_too_few, "`{}` has 64 bits, but 32 are written", self.name(temporary));
        Ok(())
    }

    fn machine_registers(&self, flow: &Flow) -> Verdict {
        let code = &self.function.blocks;
        let is_framed = framing(code, flow)?;
        let occupancy = Occupancy { code, saved: abi::CALLEE_SAVED, scratch: RegisterSet::EMPTY };
        flow.reverse_postorder.iter().try_for_each(|&block| match block {
            ENTRY => occupancy.check(block, given_registers()),
            _ if is_framed[block] => occupancy.check(block, RegisterSet::EMPTY),
            _ => occupancy.check(block, abi::CALLEE_SAVED),
        })
    }

    fn pseudo_registers(&self, flow: &Flow) -> Verdict {
        let Function { blocks, temporaries, .. } = self.function;
        let mut accesses = Accesses::new(blocks.len(), temporaries.len());
        for (block, body) in blocks.iter_enumerated() {
            let mut note = |temporary: Temporary, role: Role, line| {
                if role.reads() && temporary.is_pseudo() {
                    accesses.read(temporary, Site { block, line });
                }
                if role.writes() && temporary.is_pseudo() {
                    accesses.write(temporary, block);
                }
            };
            for (line, instruction) in body.instructions.iter().enumerate() {
                instruction.operation.for_each(|temporary, role| note(temporary, role, line));
            }
            let end = body.instructions.len();
            body.terminator.for_each(|temporary, role| note(temporary, role, end));
        }
        accesses.check(flow, |temporary| self.name(temporary))
    }
}

/// How much an instruction reads of each register operand, and how much it writes.
fn widths_of(operation: &Operation<Temporary>) -> [Width; 2] {
    use Operation::*;
    match *operation {
        Extend { extension, width, .. } => [extension.from.width(), width],
        Move { size, .. }
        | Unary { size, .. }
        | Alu { size, .. }
        | Compare { size, .. }
        | Test { size, .. } => [size.width(); 2],
        Lea { width, .. }
        | Multiply { width, .. }
        | MultiplyBy { width, .. }
        | Shift { width, .. }
        | ShiftDouble { width, .. }
        | Wide { width, .. }
        | CountBits { width, .. }
        | SwapBytes { width, .. }
        | WithCarry { width, .. }
        | MoveIf { width, .. } => [width; 2],
        FloatConstant { precision, .. }
        | FloatUnary { precision, .. }
        | FloatBinary { precision, .. }
        | FloatCompare { precision, .. } => [precision.width(); 2],
        Convert { source, target, .. } => [source.width(), target.width()],
        TestBit { .. } => [Width::W32; 2],
        ShiftBy { width, .. } => [Width::W32, width],
        Vector { operation, .. } => {
            let read = if let VectorOperation::FromScalar(type_, _) = operation {
                type_.width()
            } else {
                Width::W128
            };
            [read, operation.result_type().width()]
        }
        _ => [Width::W64; 2],
    }
}
