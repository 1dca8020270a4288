//! What each x86 instruction does to registers and memory. Calls and jumps are the machine's.

use std::cmp::Ordering;

use super::operators::{apply, apply_sse, convert, count_bits, meaning};
use super::registers::{Registers, as_held};
use crate::back::ertl::{Input, Operation, Place, Source, Temporary, Unary, Wide};
use crate::back::x86::Register::{Rax, Rcx, Rdi, Rdx, Rsi};
use crate::back::x86::{IntrinsicRegisters, RegisterSet, abi};
use crate::base::graph::Block;
use crate::base::ir::{
    Address, Base, BinaryOperator, FloatOperation, Intrinsic, Signedness, Size, VectorOperation,
    Width,
};
use crate::inspect::interp::intrinsics::{self, FrameState};
use crate::inspect::interp::layout::{Anchor, Home, Layout, WORD};
use crate::inspect::interp::memory::{Locals, Memory, decode, decode_vector, encode};
use crate::inspect::interp::stop::{Fault, Step};

/// A machine register in LTL, and a temporary in ERTL.
pub trait Operand: Copy + Into<Temporary> {}

impl<R: Copy + Into<Temporary>> Operand for R {}

pub struct Processor<'a> {
    pub registers: Registers,
    pub memory: Memory<'a>,
    pub frame: Frame<'a>,
}

/// The running function's part of the stack.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub layout: &'a Layout,
    pub state: FrameState,
    pub locals: Locals,
    pub is_entered: bool,
}

impl<'a> Frame<'a> {
    /// `top` is where the return address is.
    pub fn new(layout: &'a Layout, top: usize, locals: Locals) -> Frame<'a> {
        let outgoing = layout.outgoing;
        let state = FrameState { top, stack_pointer: top, outgoing, ..FrameState::default() };
        Frame { layout, state, locals, is_entered: false }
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

impl Processor<'_> {
    #[inline(always)]
    pub fn execute<R: Operand>(&mut self, operation: &Operation<R>) -> Step {
        use Operation::*;
        let holds = operation.condition().map(|asked| self.registers.holds(asked)).transpose()?;
        let truth = i64::from(holds == Some(true));
        if operation.changes_flags() {
            self.registers.flags = None;
        }
        match *operation {
            Move { size: Size::Octa, from: Source::Place(from), to } => {
                let vector = self.read_vector(from)?;
                self.write_vector(to, vector)?;
            }
            Vector { operation, from, to } => self.vector(operation, from, to)?,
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
                self.registers.set(to, Width::W64, self.memory.addresses[symbol]);
            }
            TableAddress { block, to } => self.registers.set(to, Width::W64, table_address(block)),
            Unary { operator, size, to } => self.unary(operator, size, to)?,
            Alu { operator, size, from, to } => {
                let right = self.source(from, size)?;
                self.update(operator.meaning(), size, to, right)?;
            }
            WithCarry { subtracts, width, from, to } => {
                let operator =
                    if subtracts { BinaryOperator::Subtract } else { BinaryOperator::Add };
                let right = self.source(from, width.size())?.wrapping_add(truth);
                self.update(operator, width.size(), Place::Register(to), right)?;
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
                let count =
                    count.map_or_else(|| self.registers.get(Rcx), |count| Ok(count.into()))?;
                self.update(meaning(operator), width.size(), to, count)?;
            }
            ShiftBy { operator, width, from, count, to } => {
                let (value, count) = (self.read(from, width.size())?, self.registers.get(count)?);
                self.registers.set(to, width, apply(meaning(operator), width, value, count)?);
            }
            ShiftDouble { width, count, high, to } => {
                let low = width.unsigned(self.registers.get(to)?) >> count;
                let high = self.registers.get(high)? << (width.bits() - u32::from(count));
                self.registers.set(to, width, low as i64 | high);
            }
            CountBits { operator, width, from, to } => {
                let value = width.unsigned(self.read(from, width.size())?);
                self.registers.set(to, width, count_bits(operator, width, value));
            }
            SwapBytes { width, to } => {
                let swapped = self.registers.get(to)?.swap_bytes() >> (64 - width.bits());
                self.registers.set(to, width, swapped);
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
            TestBit { width, bits, index } => {
                let bit = self.registers.get(bits)?
                    >> (self.registers.get(index)? as u32 % width.bits())
                    & 1;
                self.registers.flags = Some((0, bit));
            }
            Set { to, .. } => self.registers.set(to, Width::W64, truth),
            MoveIf { width, from, to, .. } => {
                let choices = [self.registers.get(to)?, self.read(from, width.size())?];
                self.registers.set(to, width, choices[truth as usize]);
            }
            FloatConstant { precision, bits, to } => {
                self.registers.set(to, precision.width(), bits as i64);
            }
            FloatUnary { operator, precision, to } => {
                let operation = FloatOperation::Unary(operator, self.registers.get(to)?);
                let width = precision.width();
                self.registers.set(to, width, operation.evaluate(precision, width));
            }
            FloatBinary { operator, precision, from, to } => {
                let width = precision.width();
                let (left, right) = (self.registers.get(to)?, self.read(from, width.size())?);
                self.registers.set(to, width, apply_sse(operator, precision, left, right));
            }
            FloatCompare { precision, left, right, .. } => {
                let right = precision.decode(self.read(right, precision.width().size())? as u64);
                let order = precision.decode(self.registers.get(left)? as u64).partial_cmp(&right);
                // To the conditions that may be asked, "unordered" looks like "below".
                self.registers.flags = Some((1 + order.unwrap_or(Ordering::Less) as i64, 1));
            }
            Convert { conversion, source, target, from, to } => {
                let value = self.read(from, source.size())?;
                self.registers.set(to, target.width(), convert(conversion, source, target, value));
            }
            PushExtended(address) => {
                let number = self.memory.load_real(self.address(address)?)?;
                self.registers.extended.push(number);
            }
            PopExtended(address) => match self.registers.extended.pop() {
                Some(number) => self.memory.store_real(self.address(address)?, number)?,
                None => return Fault::Miscompiled.stop("the x87 stack is read, but is empty"),
            },
            CopyWords => {
                let length = (self.registers.get(Rcx)? as u64).saturating_mul(WORD as u64);
                self.memory.copy(self.registers.get(Rdi)?, self.registers.get(Rsi)?, length)?;
                self.registers.destroy(operation.fixed_writes());
            }
            SaveArguments { registers, area } => {
                self.save_arguments(registers, self.address(area)?)?
            }
            Intrinsic(intrinsic) => self.intrinsic(intrinsic)?,
            Enter => self.enter()?,
            Leave => self.leave()?,
            Call { .. } => unreachable!("the machine makes the calls"),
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

    fn vector<R: Operand>(
        &mut self,
        operation: VectorOperation<Input>,
        from: Option<Place<R>>,
        to: R,
    ) -> Step {
        let source = match (operation, from) {
            (_, None) => 0,
            (VectorOperation::FromScalar(type_, _), Some(from)) => {
                self.read(from, type_.size())? as u128
            }
            (_, Some(from)) => self.read_vector(from)?,
        };
        let mut all_set = Ok(());
        let values = operation.map(|input| match input {
            Input::Old => {
                self.registers.get_vector(to).map_err(|stop| all_set = Err(stop)).unwrap_or(0)
            }
            Input::Source => source,
            Input::Count(count) => count.into(),
        });
        self.registers.set_vector(to, operation.result_type().width(), values.evaluate());
        all_set
    }

    fn read_vector<R: Operand>(&mut self, place: Place<R>) -> Step<u128> {
        match place {
            Place::Register(register) => self.registers.get_vector(register),
            Place::Memory(address) => match self.cell(address)? {
                Cell::Address(address) => self.memory.load_vector(address),
                Cell::Stack(place) => {
                    Ok(decode_vector(self.memory.stack_bytes(place, Size::Octa)?))
                }
            },
        }
    }

    fn write_vector<R: Operand>(&mut self, place: Place<R>, vector: u128) -> Step {
        match place {
            Place::Register(register) => self.registers.set_vector(register, Width::W128, vector),
            Place::Memory(address) => match self.cell(address)? {
                Cell::Address(address) => {
                    self.memory.store_bytes(address, &vector.to_le_bytes())?
                }
                Cell::Stack(place) => self
                    .memory
                    .stack_bytes(place, Size::Octa)?
                    .copy_from_slice(&vector.to_le_bytes()),
            },
        }
        Ok(())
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

    fn save_arguments(&mut self, registers: RegisterSet, area: i64) -> Step {
        for (register, offset) in
            abi::save_area().filter(|&(register, _)| registers.contains(register))
        {
            let contents = self.registers.contents[register as usize];
            self.memory.store(area + i64::from(offset), Size::Quad, contents)?;
            if abi::SSE_ARGUMENTS.contains(&register) {
                let high_half =
                    self.registers.get_vector(register).map_or(0, |vector| (vector >> 64) as i64);
                self.memory.store(area + i64::from(offset + abi::WORD), Size::Quad, high_half)?;
            }
        }
        Ok(())
    }

    fn intrinsic(&mut self, intrinsic: Intrinsic) -> Step {
        if intrinsic.uses_frame() {
            self.need_frame()?;
        }
        let places = IntrinsicRegisters::of(intrinsic);
        let operands = places.arguments.iter().map(|&register| self.registers.get(register));
        let operands = operands.collect::<Step<Vec<_>>>()?;
        let result =
            intrinsics::execute(intrinsic, &operands, &mut self.frame.state, &mut self.memory)?;
        self.registers.destroy(places.written());
        if let Some(type_) = intrinsic.signature().sole_result() {
            self.registers.set(places.results[0], type_.width(), result);
        }
        Ok(())
    }

    fn enter(&mut self) -> Step {
        let Frame { layout, state: FrameState { top, .. }, is_entered, .. } = self.frame;
        if is_entered {
            return Fault::Miscompiled.stop("the frame is made a second time");
        }
        for (count, &register) in (1..).zip(&layout.saved) {
            let word = self.memory.stack_bytes(top - WORD * count, Size::Quad)?;
            encode(word, self.registers.contents[register as usize]);
        }
        self.registers.destroy(RegisterSet::of(&layout.saved) | layout.scratch);
        (self.frame.is_entered, self.frame.state.stack_pointer) = (true, top - layout.depth);
        Ok(())
    }

    fn leave(&mut self) -> Step {
        let Frame { layout, state: FrameState { top, .. }, .. } = self.frame;
        self.need_frame()?;
        for (count, &register) in (1..).zip(&layout.saved) {
            let word = self.memory.stack_bytes(top - WORD * count, Size::Quad)?;
            self.registers.set(register, Width::W64, decode(word));
        }
        (self.frame.is_entered, self.frame.state.stack_pointer) = (false, top);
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
            Cell::Address(address) => self.memory.load(address, size),
            Cell::Stack(place) => Ok(decode(self.memory.stack_bytes(place, size)?)),
        }
    }

    fn store<R: Operand>(&mut self, address: Address<R>, size: Size, value: i64) -> Step {
        match self.cell(address)? {
            Cell::Address(address) => self.memory.store(address, size, value),
            Cell::Stack(place) => {
                let word = self.memory.stack_bytes(place, Size::Quad)?;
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
            && let Home::Word(anchor) = self.frame.layout.homes[slot]
        {
            return self.stack_offset(anchor).map(Cell::Stack);
        }
        self.address(address).map(Cell::Address)
    }

    /// Only the incoming arguments can be reached without the frame.
    #[inline]
    fn stack_offset(&self, anchor: Anchor) -> Step<usize> {
        let FrameState { top, stack_pointer, .. } = self.frame.state;
        let offset = match anchor {
            Anchor::ReturnAddress(offset) => top.wrapping_add_signed(offset),
            Anchor::StackPointer(offset) => stack_pointer + offset,
        };
        if offset <= top || matches!(anchor, Anchor::StackPointer(_)) {
            self.need_frame()?;
        }
        Ok(offset)
    }

    #[inline]
    fn address<R: Operand>(&self, address: Address<R>) -> Step<i64> {
        let mut all_set = Ok(());
        let mut address = address.map(|part| {
            self.registers.get(part).unwrap_or_else(|stop| {
                all_set = Err(stop);
                0
            })
        });
        let Frame { layout, locals, .. } = self.frame;
        if let Base::Slot(slot) = address.base {
            match layout.homes[slot] {
                Home::Object(index) if layout.objects[index].1 > 0 => {}
                Home::Area(anchor) => {
                    address.base =
                        Base::Value(self.memory.stack_address(self.stack_offset(anchor)?));
                }
                _ => self.need_frame()?,
            }
        }
        all_set.map(|()| self.memory.resolve(address, locals, |slot| layout.object_of(slot)))
    }
}
