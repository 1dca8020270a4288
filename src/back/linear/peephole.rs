//! Peephole optimization (McKeeman, 1965): shorter forms of single instructions and of pairs,
//! within a block.
//!
//!     movq %rdi, %rax; addq $8, %rax    becomes    leaq 8(%rdi), %rax
//!     cmpq $0, %rax                     becomes    testq %rax, %rax

use crate::back::ertl::{
    Alu, BasicBlock, Instruction, Operation, Place, Shift, Source, Terminator, Unary,
};
use crate::back::x86::{Register, RegisterSet};
use crate::base::ir::{Address, Condition, Extension, Scale, Size};
use crate::base::support::remove_at;

type Machine = Operation<Register>;

pub fn improve(block: &mut BasicBlock<Register>) {
    reuse_subtractions(block);
    merge_pairs(&mut block.instructions);
    let demand = match block.terminator {
        Terminator::Branch { condition, .. } => Flags::for_condition(condition),
        _ => Flags::Dead,
    };
    use_flags(&mut block.instructions, demand);
}

/// A subtraction sets the flags as comparing its operands does, and a negation as comparing its
/// operand with zero does, but for the order.
fn reuse_subtractions(block: &mut BasicBlock<Register>) {
    let mut needless = Vec::new();
    for index in 2..block.instructions.len() {
        let Operation::Compare { size, left: Place::Register(left), right } =
            block.instructions[index].operation
        else {
            continue;
        };
        let [copy, change] = [2, 1].map(|back| block.instructions[index - back].operation);
        let Some(to) = copy
            .as_copy()
            .filter(|&(from, to)| from == left && from != to && !right.mentions(to))
            .map(|(_, to)| Place::Register(to))
        else {
            continue;
        };
        if change == (Operation::Alu { operator: Alu::Subtract, size, from: right, to })
            && matches!(right, Source::Place(Place::Register(_)))
        {
            needless.push(index);
        } else if change == (Operation::Unary { operator: Unary::Negate, size, to })
            && right == Source::Immediate(0)
        {
            mirror_readers(block, index + 1);
            needless.push(index);
        }
    }
    remove_at(&mut block.instructions, needless);
}

fn mirror_readers(block: &mut BasicBlock<Register>, start: usize) {
    for instruction in &mut block.instructions[start..] {
        match &mut instruction.operation {
            Operation::Set { condition, .. } | Operation::MoveIf { condition, .. } => {
                *condition = condition.mirrored()
            }
            other if other.changes_flags() => return,
            _ => {}
        }
    }
    if let Terminator::Branch { condition, .. } = &mut block.terminator {
        *condition = condition.mirrored();
    }
}

fn merge_pairs(instructions: &mut Vec<Instruction<Register>>) {
    let mut upper_half_clear = RegisterSet::EMPTY;
    let mut kept = 0;
    for index in 0..instructions.len() {
        let mut current = instructions[index];
        if is_needless_extension(&current.operation, upper_half_clear) {
            continue;
        }
        upper_half_clear =
            (upper_half_clear - current.operation.writes()) | clears_upper_half(&current.operation);
        if let Some(previous) = instructions[..kept].last().map(|previous| previous.operation) {
            // `lea` sets no flags, so an addition whose carry is wanted stays as it is.
            let gives_carry = instructions.get(index + 1).is_some_and(|next| {
                is_idle_test(Some(current.operation), next.operation, Flags::OnlyCarry)
            });
            if let Some(merged) = as_lea(previous, current.operation).filter(|_| !gives_carry) {
                current.operation = merged;
                kept -= 1;
            } else if let Some(shorter) = from_original(previous, current.operation) {
                current.operation = shorter;
            }
        }
        if current.operation.as_copy().is_some_and(|(from, to)| from == to) {
            upper_half_clear = upper_half_clear - current.operation.writes();
            continue;
        }
        instructions[kept] = current;
        kept += 1;
    }
    instructions.truncate(kept);
}

fn is_needless_extension(operation: &Machine, upper_half_clear: RegisterSet) -> bool {
    let Operation::Extend { extension, from, to, .. } = *operation else { return false };
    (extension, from) == (Extension::UNSIGNED_LONG, Place::Register(to))
        && upper_half_clear.contains(to)
}

/// Writing 32 bits of a register clears the rest.
fn clears_upper_half(operation: &Machine) -> RegisterSet {
    use Operation::*;
    let size = match *operation {
        Move { size, .. } | Unary { size, .. } | Alu { size, .. } => size,
        Extend { width, .. }
        | Lea { width, .. }
        | Multiply { width, .. }
        | MultiplyBy { width, .. } => width.size(),
        Shift { width, .. } | Wide { width, .. } | MoveIf { width, .. } => width.size(),
        Set { .. } => Size::Long,
        _ => Size::Quad,
    };
    if size == Size::Long { operation.writes() } else { RegisterSet::EMPTY }
}

/// A copy that is then added to, or doubled, is one `lea`.
fn as_lea(first: Machine, second: Machine) -> Option<Machine> {
    let (Operation::Move { size: copied, .. }, Some((base, copy))) = (first, first.as_copy())
    else {
        return None;
    };
    let (size, address) = match second {
        Operation::Alu { operator, size, from, to } if to == Place::Register(copy) => {
            match (operator, from) {
                (Alu::Add, Source::Immediate(addend)) => {
                    (size, Address { offset: addend, ..Address::at(base) })
                }
                (Alu::Subtract, Source::Immediate(amount)) => {
                    (size, Address { offset: amount.checked_neg()?, ..Address::at(base) })
                }
                (Alu::Add, Source::Place(Place::Register(other))) if other != copy => {
                    (size, Address::indexed(base, other, Scale::ONE))
                }
                _ => return None,
            }
        }
        Operation::Shift { operator: Shift::Left, width, count: Some(1), to }
            if to == Place::Register(copy) =>
        {
            (width.size(), Address::indexed(base, base, Scale::ONE))
        }
        _ => return None,
    };
    (size <= copied).then_some(Operation::Lea { width: size.width(), address, to: copy })
}

/// A value that was just copied is still where it came from.
fn from_original(first: Machine, second: Machine) -> Option<Machine> {
    let (Operation::Move { size: copied, .. }, Operation::Move { size, .. }) = (first, second)
    else {
        return None;
    };
    let ((original, middle), (from, to)) = (first.as_copy()?, second.as_copy()?);
    (from == middle && size <= copied).then(|| Operation::copy(size.width(), original, to))
}

/// What later instructions want of the flags.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Flags {
    Dead,
    OnlyZero,
    OnlyCarry,
    All,
}

impl Flags {
    fn for_condition(condition: Condition) -> Flags {
        match condition {
            Condition::Equal | Condition::NotEqual => Flags::OnlyZero,
            Condition::Below | Condition::AboveOrEqual => Flags::OnlyCarry,
            _ => Flags::All,
        }
    }

    fn and(self, other: Flags) -> Flags {
        if self == Flags::Dead || self == other { other } else { Flags::All }
    }
}

fn use_flags(instructions: &mut Vec<Instruction<Register>>, mut demand: Flags) {
    let mut idle = Vec::new();
    for index in (0..instructions.len()).rev() {
        let previous = instructions[..index].last().map(|previous| previous.operation);
        let operation = &mut instructions[index].operation;
        *operation = shorter_form(*operation, demand);
        if is_idle_test(previous, *operation, demand) {
            idle.push(index);
            continue;
        }
        let later = if operation.changes_flags() { Flags::Dead } else { demand };
        demand =
            operation.condition().map_or(later, |asked| later.and(Flags::for_condition(asked)));
    }
    remove_at(instructions, idle.into_iter().rev());
}

fn shorter_form(operation: Machine, demand: Flags) -> Machine {
    match operation {
        Operation::Move { from: Source::Immediate(0), to: to @ Place::Register(_), .. }
            if demand == Flags::Dead =>
        {
            Operation::Alu { operator: Alu::Xor, size: Size::Long, from: Source::Place(to), to }
        }
        Operation::Move {
            from: from @ Source::Immediate(0..),
            to: to @ Place::Register(_),
            ..
        } => Operation::Move { size: Size::Long, from, to },
        Operation::Compare {
            size,
            left: left @ Place::Register(_),
            right: Source::Immediate(0),
        } => Operation::Test { size, left, right: Source::Place(left) },
        Operation::Alu {
            operator: Alu::Add,
            size,
            from: Source::Immediate(addend @ -127..0),
            to,
        } if demand != Flags::OnlyCarry => {
            Operation::Alu { operator: Alu::Subtract, size, from: Source::Immediate(-addend), to }
        }
        _ => operation,
    }
}

/// Whether nothing reads the test's flags, or the instruction before has set them just so.
fn is_idle_test(previous: Option<Machine>, operation: Machine, demand: Flags) -> bool {
    match (previous, operation) {
        (_, Operation::Compare { .. } | Operation::Test { .. }) if demand == Flags::Dead => {
            operation.address().is_none()
        }
        // A sum is below its addend just if it has carried.
        (
            Some(Operation::Alu { operator: Alu::Add, size, from, to }),
            Operation::Compare { size: compared, left, right },
        ) if demand == Flags::OnlyCarry => {
            (size, to, from) == (compared, left, right)
                && matches!(to, Place::Register(sum) if !from.mentions(sum))
                && !matches!(from, Source::Place(Place::Memory(_)))
        }
        (
            Some(Operation::Alu { operator, size, to, .. }),
            Operation::Test { size: tested, left, right },
        ) => {
            let clears_carry = matches!(operator, Alu::And | Alu::Or | Alu::Xor);
            (size, to) == (tested, left)
                && right == Source::Place(left)
                && (clears_carry || demand == Flags::OnlyZero)
        }
        _ => false,
    }
}

/// Whether a block that is entered only from `before` begins with the comparison that it ends with.
pub fn repeats_comparison(before: &BasicBlock<Register>, block: &BasicBlock<Register>) -> bool {
    let (Some(last), Some(first)) = (before.instructions.last(), block.instructions.first()) else {
        return false;
    };
    matches!(first.operation, Operation::Compare { .. } | Operation::Test { .. })
        && first.operation == last.operation
        && first.operation.address().is_none()
        // Jumps have been led past the empty blocks, so none may become empty now.
        && !(block.instructions.len() == 1 && matches!(block.terminator, Terminator::Jump(_)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::back::x86::Register::{Rax, Rdi};
    use crate::base::ir::Width;
    use crate::base::source::Position;

    /// What is left of `from` being copied to `%rax`, which is negated, and then compared with zero.
    fn tests_after_negation(from: Register) -> usize {
        let (size, position) = (Size::Quad, Position::default());
        let operations = [
            Operation::copy(Width::W64, from, Rax),
            Operation::Unary { operator: Unary::Negate, size, to: Place::Register(Rax) },
            Operation::Compare { size, left: Place::Register(from), right: Source::Immediate(0) },
        ];
        let (condition, targets) = (Condition::Greater, [1.into(), 2.into()]);
        let branch = Terminator::Branch { condition, targets, probability: 0.5 };
        let mut block = BasicBlock::new(branch, position);
        block.instructions = operations.map(|it| Instruction::new(it, position)).into();
        improve(&mut block);
        let is_test = |it: &&Instruction<_>| matches!(it.operation, Operation::Test { .. });
        block.instructions.iter().filter(is_test).count()
    }

    #[test]
    fn a_negation_stands_for_a_test_only_of_the_value_before_it() {
        assert_eq!([Rdi, Rax].map(tests_after_negation), [0, 1]);
    }
}
