//! Appends instructions to a block, and brings RTL's operands into the forms that x86 accepts.

use rustc_hash::FxHashMap;

use super::folding::Folds;
use super::function::{BasicBlock, FrameSlot, Function, Temporary, Terminator};
use super::instruction::{Alu, Instruction, Operation};
use super::operand::{Place, Source};
use super::overwrites::Overwrites;
use crate::back::x86::Register;
use crate::back::x86::abi::STACK_ALIGNMENT;
use crate::back::x86::linking::needs_table_entry;
use crate::base::graph::Block;
use crate::base::ir::{
    Address, Base, Condition, Extension, Load, Signedness, Size, Slot, SlotInfo, Symbols, Test,
    Width,
};
use crate::base::settings::Extensions;
use crate::base::source::Position;
use crate::middle::rtl::{Operand, Pseudo};

pub struct Builder<'a> {
    pub function: Function,
    pub folds: Folds<'a>,
    pub overwrites: Overwrites,
    pub symbols: &'a Symbols,
    pub for_shared_library: bool,
    pub extensions: Extensions,
    /// Where each object that is more aligned than the stack starts.
    pub aligned_starts: FxHashMap<Slot, Temporary>,
    /// The 64-bit twin of each value that is loaded wide.
    pub wide_twins: FxHashMap<Operand, Temporary>,
    pub block: Block,
    pub position: Position,
    /// The test that the flags were last set for, and the condition that it came to.
    pub flags: Option<(Test<Operand>, Condition)>,
}

impl Builder<'_> {
    pub fn push(&mut self, operation: Operation<Temporary>) {
        if let Some((test, _)) = self.flags {
            let is_compared = |temporary| {
                [test.left, test.right]
                    .iter()
                    .any(|operand| operand.pseudo().map(Temporary::from) == Some(temporary))
            };
            let mut is_stale = operation.changes_flags();
            operation
                .for_each(|temporary, role| is_stale |= role.writes() && is_compared(temporary));
            self.flags.take_if(|_| is_stale);
        }
        self.function.blocks[self.block]
            .instructions
            .push(Instruction::new(operation, self.position));
    }

    pub fn end(&mut self, terminator: Terminator<Temporary>) {
        let block = &mut self.function.blocks[self.block];
        (block.terminator, block.position, self.flags) = (terminator, self.position, None);
    }

    pub fn branch(&mut self, condition: Condition, targets: [Block; 2], probability: f32) {
        self.end(Terminator::Branch { condition, targets, probability });
    }

    pub fn prefers_second(&mut self, result: Pseudo, operands: [Operand; 2]) -> bool {
        self.overwrites.prefers_second(&self.folds, self.block, result, operands)
    }

    /// A block that runs in this share of the runs of the current one.
    pub fn new_block(&mut self, share: f32) -> Block {
        let frequency = share * self.function.blocks[self.block].frequency;
        self.function.blocks.push(BasicBlock {
            frequency,
            ..BasicBlock::new(Terminator::Unreachable, self.position)
        })
    }

    pub fn copy(&mut self, width: Width, from: impl Into<Temporary>, to: impl Into<Temporary>) {
        let (from, to) = (from.into(), to.into());
        if from != to {
            self.push(Operation::copy(width, from, to));
        }
    }

    pub fn move_to(&mut self, width: Width, operand: Operand, to: impl Into<Temporary>) {
        match (operand, self.folds.load(operand)) {
            (_, Some(load)) => self.load(load, to.into()),
            (Operand::Pseudo(pseudo), None) => self.copy(width, pseudo, to),
            (Operand::Immediate(value), None) => self.constant(width, value.into(), to.into()),
        }
    }

    pub fn constant(&mut self, width: Width, value: i64, to: Temporary) {
        self.push(match i32::try_from(value) {
            Ok(small) => Operation::Move {
                size: width.size(),
                from: Source::Immediate(small),
                to: Place::Register(to),
            },
            Err(_) => Operation::Constant { value, to },
        });
    }

    pub fn load(&mut self, load: &Load<Operand>, to: Temporary) {
        let from = Place::Memory(self.address(load.address));
        self.push(match load.access.size() {
            size @ (Size::Long | Size::Quad | Size::Octa) => {
                Operation::Move { size, from: Source::Place(from), to: Place::Register(to) }
            }
            _ => Operation::Extend { extension: load.extension(), width: Width::W32, from, to },
        });
    }

    pub fn wide_twin(&mut self, narrow: Operand) -> Temporary {
        *self.wide_twins.entry(narrow).or_insert_with(|| self.function.new_temporary(Width::W64))
    }

    /// The move can be coalesced, and so can those that stand for the value's extensions.
    pub fn load_wide(&mut self, load: &Load<Operand>, result: Pseudo) {
        let (from, to) = (Place::Memory(self.address(load.address)), self.wide_twin(result.into()));
        let extension = Extension { from: load.access.size(), signedness: Signedness::Unsigned };
        self.push(Operation::Extend { extension, width: Width::W64, from, to });
        self.copy(Width::W32, to, result);
    }

    pub fn register(&mut self, width: Width, operand: Operand) -> Temporary {
        let temporary =
            operand.pseudo().map_or_else(|| self.function.new_temporary(width), Temporary::from);
        self.move_to(width, operand, temporary);
        temporary
    }

    /// The operand in a register or in memory.
    pub fn place(&mut self, width: Width, operand: Operand) -> Place<Temporary> {
        match self.folds.load(operand) {
            Some(load) if load.access.size() == width.size() => {
                Place::Memory(self.address(load.address))
            }
            _ => Place::Register(self.register(width, operand)),
        }
    }

    /// The operand in any form.
    pub fn source(&mut self, width: Width, operand: Operand) -> Source<Temporary> {
        match operand {
            Operand::Immediate(value) => Source::Immediate(value),
            Operand::Pseudo(_) => Source::Place(self.place(width, operand)),
        }
    }

    /// The operand in a form that can stand beside a memory operand of this size.
    pub fn beside_memory(&mut self, size: Size, operand: Operand) -> Source<Temporary> {
        match operand {
            Operand::Immediate(value) => Source::Immediate(size.sign_extend(value.into()) as i32),
            Operand::Pseudo(_) => Source::register(self.register(size.width(), operand)),
        }
    }

    pub fn address(&mut self, address: Address<Operand>) -> Address<Temporary> {
        let address = address.map(|part| self.register(Width::W64, part));
        let base = match address.base {
            Base::Symbol(symbol)
                if needs_table_entry(symbol, self.symbols, self.for_shared_library) =>
            {
                let to = self.function.new_temporary(Width::W64);
                self.push(Operation::LinkedAddress { symbol, to });
                Base::Value(to)
            }
            Base::Slot(slot) => {
                self.aligned_starts.get(&slot).map_or(address.base, |&start| Base::Value(start))
            }
            base => base,
        };
        Address { base, ..address }
    }

    /// Moves `first` to `to`, and changes it there by an instruction that also reads `other`.
    pub fn overwrite(
        &mut self,
        first: Operand,
        other: Source<Temporary>,
        to: Temporary,
        change: impl FnOnce(Temporary) -> Operation<Temporary>,
    ) {
        let type_ = self.function.temporaries[to].type_;
        let target = if other.mentions(to) { self.function.new_temporary(type_) } else { to };
        self.move_to(type_.width(), first, target);
        self.push(change(target));
        self.copy(type_.width(), target, to);
    }

    /// Takes the results that are used from the registers that hold them.
    pub fn receive(&mut self, registers: impl IntoIterator<Item = Register>, results: &[Pseudo]) {
        for (register, &result) in registers.into_iter().zip(results) {
            if self.folds.uses(result) > 0 {
                self.copy(self.function.width(result.into()), register, result);
            }
        }
    }

    /// A slot that is as aligned as the stack.
    pub fn new_object(&mut self, size: u32) -> Slot {
        let object = SlotInfo::unnamed(size, STACK_ALIGNMENT);
        self.function.slots.push(FrameSlot::Object(object))
    }

    /// Gives an object more alignment than the stack has: its slot grows, and the object starts
    /// at the first address in it that suits. The frame itself then never needs realigning.
    pub fn align_within_slot(&mut self, slot: Slot, object: SlotInfo) {
        let slack = object.alignment - STACK_ALIGNMENT;
        let padded = SlotInfo { size: object.size + slack, alignment: STACK_ALIGNMENT, ..object };
        self.function.slots[slot] = FrameSlot::Object(padded);
        let start = self.function.new_temporary(Width::W64);
        let address = Address { offset: slack as i32, ..Base::Slot(slot).into() };
        self.push(Operation::Lea { width: Width::W64, address, to: start });
        let (from, to) = (Source::Immediate(-(object.alignment as i32)), Place::Register(start));
        self.push(Operation::Alu { operator: Alu::And, size: Size::Quad, from, to });
        self.aligned_starts.insert(slot, start);
    }
}
