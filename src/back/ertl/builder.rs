//! Appends instructions to a block, and brings RTL's operands into the forms that x86 accepts.

use super::folding::Folds;
use super::function::{BasicBlock, Function, Temporary, Terminator};
use super::instruction::{Instruction, Operation};
use super::operand::{Place, Source};
use super::overwrites::Overwrites;
use crate::base::graph::Block;
use crate::base::ir;
use crate::base::ir::{
    Address, Base, Condition, Linkage, Load, Signedness, Size, Symbol, Symbols, Test, Width,
};
use crate::base::source::Position;
use crate::middle::rtl::{InstructionKind, Operand, Pseudo};

pub struct Builder<'a> {
    pub function: Function,
    pub folds: Folds<'a>,
    pub overwrites: Overwrites,
    pub symbols: &'a Symbols,
    pub for_shared_library: bool,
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
                    .any(|it| it.pseudo().map(Temporary::from) == Some(temporary))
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

    pub fn branch(&mut self, condition: Condition, targets: [Block; 2]) {
        self.end(Terminator::Branch { condition, targets, probability: 0.5 });
    }

    pub fn prefers_second(&mut self, result: Pseudo, operands: [Operand; 2]) -> bool {
        self.overwrites.prefers_second(&self.folds, self.block, result, operands)
    }

    pub fn new_block(&mut self) -> Block {
        self.function.blocks.push(BasicBlock::new(Terminator::Unreachable, self.position))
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
            size @ (Size::Long | Size::Quad) => {
                Operation::Move { size, from: Source::Place(from), to: Place::Register(to) }
            }
            _ => Operation::Extend { extension: load.extension(), width: Width::W32, from, to },
        });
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
        match address.base {
            Base::Symbol(symbol) if self.is_linked_late(symbol) => {
                let to = self.function.new_temporary(Width::W64);
                self.push(Operation::LinkedAddress { symbol, to });
                Address { base: Base::Value(to), ..address }
            }
            _ => address,
        }
    }

    /// A program gets its own copy of a library's objects, but not of its functions. In a library,
    /// any visible symbol may turn out to be someone else's.
    fn is_linked_late(&self, symbol: Symbol) -> bool {
        let entry = &self.symbols[symbol];
        match entry.linkage {
            Linkage::Local => false,
            Linkage::Exported => self.for_shared_library,
            Linkage::Imported => self.for_shared_library || entry.object().is_none(),
        }
    }

    /// Sets the flags, unless they are set already, and tells which condition means that the
    /// test holds.
    pub fn compare(&mut self, test: Test<Operand>) -> Condition {
        match self.flags {
            Some((known, condition)) if known == test => return condition,
            Some((known, condition)) if known == test.negated() => return condition.negated(),
            _ => {}
        }
        let condition = self.set_flags(test);
        self.flags = Some((test, condition));
        condition
    }

    fn set_flags(&mut self, test: Test<Operand>) -> Condition {
        let Test { condition, width, left, right } = test;
        let size = width.size();
        if let Some(&InstructionKind::Compute {
            operation: ir::Operation::Binary(_, value, mask, _),
            ..
        }) = self.folds.folded(left)
        {
            let (left, right) = self.pair(width, value, mask);
            self.push(Operation::Test { size, left, right });
            return condition;
        }
        if let (Some(load), Operand::Immediate(constant)) = (self.folds.load(left), right)
            && load.access.size() == Size::Byte
            && load.extension().apply(constant.into()) == i64::from(constant)
        {
            let left = Place::Memory(self.address(load.address));
            self.push(Operation::Compare {
                size: Size::Byte,
                left,
                right: Source::Immediate(constant),
            });
            return if load.signedness == Signedness::Signed {
                condition
            } else {
                condition.unsigned()
            };
        }
        let (left, right) = self.pair(width, left, right);
        self.push(Operation::Compare { size, left, right });
        condition
    }

    fn pair(
        &mut self,
        width: Width,
        left: Operand,
        right: Operand,
    ) -> (Place<Temporary>, Source<Temporary>) {
        let left = self.place(width, left);
        let right = match left {
            Place::Memory(_) => self.beside_memory(width.size(), right),
            Place::Register(_) => self.source(width, right),
        };
        (left, right)
    }
}
