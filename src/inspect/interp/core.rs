//! What each x86 instruction does to registers and memory. Calls and jumps are the machine's.

use super::layout::{Home, Layout, WORD};
use super::memory::{Locals, decode, encode};
use super::objects::Window;
use super::process::Process;
use super::registers::{Registers, as_held};
use super::stop::{Fault, Step, failed_division};
use crate::back::ertl::{Operation, Place, Shift, Source, Temporary, Unary, Wide};
use crate::back::x86::Register::{Rax, Rcx, Rdx};
use crate::back::x86::RegisterSet;
use crate::base::graph::Block;
use crate::base::ir::{Address, Base, BinaryOperator, Signedness, Size, Width};

/// A machine register in LTL, and a temporary in ERTL.
pub trait Operand: Copy + Into<Temporary> {}

impl<R: Copy + Into<Temporary>> Operand for R {}

pub struct Core<'a> {
    pub registers: Registers,
    pub process: Process<'a>,
    pub frame: Frame<'a>,
}

/// The running function's part of the stack.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub layout: &'a Layout,
    /// Where the return address is.
    pub top: usize,
    pub locals: Locals,
    pub is_entered: bool,
}

impl Frame<'_> {
    pub fn stack_pointer(&self) -> usize {
        if self.is_entered { self.top - self.layout.depth } else { self.top }
    }
}

/// Stands for the address of a block's jump table, which only the jump may use.
pub fn table_address(block: Block) -> i64 {
    (1 << 32) + i64::from(block.raw())
}

/// Where a memory operand is.
#[derive(Clone, Copy)]
enum Cell {
    Address(i64),
    Stack(usize),
}

impl Core<'_> {
    #[inline(always)]
    pub fn execute<R: Operand>(&mut self, operation: &Operation<R>) -> Step {
        use Operation::*;
        if operation.changes_flags() {
            self.registers.flags = None;
        }
        match *operation {
            Move { size, from, to } => {
                let value = self.source(from, size)?;
                self.write(to, size, value)?;
            }
            Constant { value, to } => self.registers.set(to, Width::W64, value),
            Extend { extension, width, from, to } => {
                let value = self.read(from, extension.from)?;
                self.registers.set(to, width, extension.apply(value));
            }
            Lea { width, address, to } => self.registers.set(to, width, self.address(address)?),
            LinkedAddress { symbol, to } => {
                self.registers.set(to, Width::W64, Window::of_symbol(symbol).address());
            }
            TableAddress { block, to } => self.registers.set(to, Width::W64, table_address(block)),
            Unary { operator, size, to } => self.unary(operator, size, to)?,
            Alu { operator, size, from, to } => {
                let right = self.source(from, size)?;
                self.update(operator.meaning(), size, to, right)?;
            }
            Multiply { width, from, to } => {
                let right = self.read(from, width.size())?;
                self.update(BinaryOperator::Multiply, width.size(), Place::Register(to), right)?;
            }
            MultiplyBy { width, factor, from, to } => {
                let left = self.read(from, width.size())?;
                let product = apply(BinaryOperator::Multiply, width, left, factor.into())?;
                self.registers.set(to, width, product);
            }
            Shift { operator, width, count, to } => {
                let count = count.map_or_else(|| self.registers.get(Rcx), |it| Ok(it.into()))?;
                self.update(meaning(operator), width.size(), to, count)?;
            }
            SpreadSign(width) => self.registers.set(Rdx, width, self.sign_of_rax(width)?),
            Wide { operator, signedness, width, by } => {
                let by = self.read(by, width.size())?;
                self.wide(operator, signedness, width, by)?;
            }
            Compare { size, left, right } => {
                self.registers.flags = Some((self.read(left, size)?, self.source(right, size)?));
            }
            Test { size, left, right } => {
                self.registers.flags =
                    Some((self.read(left, size)? & self.source(right, size)?, 0));
            }
            Set { condition, to } => {
                self.registers.set(to, Width::W64, self.registers.holds(condition)?.into());
            }
            MoveIf { condition, width, from, to } => {
                let choices = [self.registers.get(to)?, self.read(from, width.size())?];
                let choice = usize::from(self.registers.holds(condition)?);
                self.registers.set(to, width, choices[choice]);
            }
            Enter => self.enter()?,
            Leave => self.leave()?,
            Call { .. } => unreachable!("the machine makes the calls"),
            _ => todo!(),
        }
        Ok(())
    }

    fn unary<R: Operand>(&mut self, operator: Unary, size: Size, place: Place<R>) -> Step {
        let (operator, left) = match operator {
            Unary::Negate => (BinaryOperator::Subtract, 0),
            Unary::Complement => (BinaryOperator::Xor, -1),
        };
        let result = apply(operator, size.width(), left, self.read(place, size)?)?;
        self.write(place, size, result)
    }

    #[inline(always)]
    fn update<R: Operand>(
        &mut self,
        operator: BinaryOperator,
        size: Size,
        place: Place<R>,
        right: i64,
    ) -> Step {
        let result = apply(operator, size.width(), self.read(place, size)?, right)?;
        self.write(place, size, result)
    }

    fn sign_of_rax(&self, width: Width) -> Step<i64> {
        Ok(-i64::from(width.wrap(self.registers.get(Rax)?) < 0))
    }

    fn wide(&mut self, operator: Wide, signedness: Signedness, width: Width, by: i64) -> Step {
        use BinaryOperator::{Divide, Multiply, MultiplyHigh, Remainder};
        let halves = match operator {
            Wide::Multiply => [Multiply, MultiplyHigh(signedness)],
            Wide::Divide => [Divide(signedness), Remainder(signedness)],
        };
        if operator == Wide::Divide {
            let upper = if signedness == Signedness::Signed { self.sign_of_rax(width)? } else { 0 };
            if width.wrap(self.registers.get(Rdx)?) != upper {
                return Fault::Miscompiled.stop("%rdx does not extend the dividend in %rax");
            }
        }
        let left = self.registers.get(Rax)?;
        for (register, operator) in [Rax, Rdx].into_iter().zip(halves) {
            self.registers.set(register, width, apply(operator, width, left, by)?);
        }
        Ok(())
    }

    fn enter(&mut self) -> Step {
        let Frame { layout, top, is_entered, .. } = self.frame;
        if is_entered {
            return Fault::Miscompiled.stop("the frame is made a second time");
        }
        for (count, &register) in (1..).zip(&layout.saved) {
            let word = self.process.memory.stack_bytes(top - WORD * count, Size::Quad)?;
            encode(word, self.registers.contents[register as usize]);
        }
        self.registers.destroy(RegisterSet::of(&layout.saved) | layout.scratch);
        self.frame.is_entered = true;
        Ok(())
    }

    fn leave(&mut self) -> Step {
        let Frame { layout, top, .. } = self.frame;
        self.need_frame()?;
        for (count, &register) in (1..).zip(&layout.saved) {
            let word = self.process.memory.stack_bytes(top - WORD * count, Size::Quad)?;
            self.registers.set(register, Width::W64, decode(word));
        }
        self.frame.is_entered = false;
        Ok(())
    }

    #[inline]
    fn need_frame(&self) -> Step {
        match self.frame.is_entered {
            true => Ok(()),
            false => Fault::Miscompiled.stop("the frame is used, but does not exist"),
        }
    }

    #[inline(always)]
    fn source<R: Operand>(&mut self, source: Source<R>, size: Size) -> Step<i64> {
        match source {
            Source::Place(place) => self.read(place, size),
            Source::Immediate(value) => Ok(size.sign_extend(value.into())),
        }
    }

    /// Gives the value sign-extended.
    #[inline(always)]
    fn read<R: Operand>(&mut self, place: Place<R>, size: Size) -> Step<i64> {
        match place {
            Place::Register(register) => Ok(size.sign_extend(self.registers.get(register)?)),
            Place::Memory(address) => self.load(address, size),
        }
    }

    #[inline(always)]
    fn write<R: Operand>(&mut self, place: Place<R>, size: Size, value: i64) -> Step {
        match place {
            Place::Register(register) => self.registers.set(register, size.width(), value),
            Place::Memory(address) => self.store(address, size, value)?,
        }
        Ok(())
    }

    fn load<R: Operand>(&mut self, address: Address<R>, size: Size) -> Step<i64> {
        match self.cell(address)? {
            Cell::Address(address) => self.process.memory.load(address, size),
            Cell::Stack(place) => Ok(decode(self.process.memory.stack_bytes(place, size)?)),
        }
    }

    fn store<R: Operand>(&mut self, address: Address<R>, size: Size, value: i64) -> Step {
        match self.cell(address)? {
            Cell::Address(address) => self.process.memory.store(address, size, value),
            Cell::Stack(place) => {
                let word = self.process.memory.stack_bytes(place, Size::Quad)?;
                // A value and its own low half may share a slot, so storing that half spoils nothing.
                if size == Size::Quad || decode(&word[..4]) != Width::W32.wrap(value) {
                    encode(word, as_held(size.width(), value));
                }
                Ok(())
            }
        }
    }

    #[inline]
    fn cell<R: Operand>(&self, address: Address<R>) -> Step<Cell> {
        if let Base::Slot(slot) = address.base
            && let Home::Word(offset) = self.frame.layout.homes[slot]
        {
            if offset < 0 {
                self.need_frame()?;
            }
            return Ok(Cell::Stack(self.frame.top.wrapping_add_signed(offset)));
        }
        self.address(address).map(Cell::Address)
    }

    #[inline]
    fn address<R: Operand>(&self, address: Address<R>) -> Step<i64> {
        if let Base::Slot(_) = address.base {
            self.need_frame()?;
        }
        let mut all_set = Ok(());
        let address = address.map(|part| {
            self.registers.get(part).unwrap_or_else(|stop| {
                all_set = Err(stop);
                0
            })
        });
        let Frame { layout, locals, .. } = self.frame;
        all_set.map(|()| self.process.memory.resolve(address, locals, |it| layout.object_of(it)))
    }
}

#[inline(always)]
fn apply(operator: BinaryOperator, width: Width, left: i64, right: i64) -> Step<i64> {
    operator.apply(width, left, right).map_or_else(|| failed_division(right), Ok)
}

fn meaning(shift: Shift) -> BinaryOperator {
    match shift {
        Shift::Left => BinaryOperator::ShiftLeft,
        Shift::Right(signedness) => BinaryOperator::ShiftRight(signedness),
        Shift::RotateLeft => BinaryOperator::RotateLeft,
    }
}
