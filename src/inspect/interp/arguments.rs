//! The arguments of a call, where the System V convention puts them. Every interpreter hands them
//! to the library in this form, and a `va_list` is turned into it too.

use super::memory::Memory;
use super::stop::Step;
use crate::back::x86::abi;
use crate::base::ir::{Parameter, Size};
use crate::base::machine::convention::{
    ArgumentSpace, EIGHTBYTE, FLOAT_ARGUMENTS, INTEGER_ARGUMENTS, Location, va_list,
};

#[derive(Clone, Default)]
pub struct Arguments {
    pub integers: [i64; INTEGER_ARGUMENTS as usize],
    pub floats: [i64; FLOAT_ARGUMENTS as usize],
    /// What a vector has above those 64 bits.
    pub high_halves: [i64; FLOAT_ARGUMENTS as usize],
    /// The address of the arguments on the stack.
    pub stack: i64,
    /// Where RTL's caller wants extended-precision results.
    pub extended_results: i64,
    /// How much of each kind of space the caller has filled, and the callee has read.
    pub passed: ArgumentSpace,
    pub taken: ArgumentSpace,
}

impl Arguments {
    /// At most as many words as there are registers for.
    pub fn of_words(words: &[i64]) -> Arguments {
        let mut arguments = Arguments::default();
        arguments.integers[..words.len()].copy_from_slice(words);
        arguments.passed.integers = words.len() as u8;
        arguments
    }

    /// What remains of the `va_list` at `list`, which does not tell how many there are.
    pub fn of_va_list(list: i64, memory: &Memory) -> Step<Arguments> {
        let field = |offset: u32, size| memory.load(list.wrapping_add(offset.into()), size);
        let save_area = field(va_list::SAVE_AREA, Size::Quad)?;
        let overflow_area = field(va_list::OVERFLOW_AREA, Size::Quad)?;
        let mut arguments = Arguments { stack: overflow_area & !15, ..Arguments::default() };
        for (register, offset) in arguments.registers() {
            *register = memory.load(save_area.wrapping_add(offset.into()), Size::Quad)?;
        }
        let integer_offset = field(va_list::INTEGER_OFFSET, Size::Long)? as u32;
        let float_offset = field(va_list::FLOAT_OFFSET, Size::Long)? as u32;
        arguments.taken = ArgumentSpace {
            integers: (integer_offset / EIGHTBYTE) as u8,
            floats: (float_offset.wrapping_sub(va_list::INTEGERS_END) / va_list::FLOAT_STRIDE)
                as u8,
            stack: overflow_area as u32 & 15,
        };
        arguments.passed = ArgumentSpace { integers: u8::MAX, floats: u8::MAX, stack: u32::MAX };
        Ok(arguments)
    }

    /// Each word of the registers, with its offset in a register save area.
    pub fn registers(&mut self) -> impl Iterator<Item = (&mut i64, u32)> {
        let offsets = || abi::save_area().map(|(_, offset)| offset);
        let high_offsets = offsets().skip(self.integers.len()).map(|offset| offset + EIGHTBYTE);
        let low = self.integers.iter_mut().chain(&mut self.floats).zip(offsets());
        low.chain(self.high_halves.iter_mut().zip(high_offsets))
    }

    /// Adds an argument. A block is given by its address, and is copied.
    #[inline]
    pub fn pass(&mut self, parameter: Parameter, whole: u128, memory: &mut Memory) -> Step {
        let value = whole as i64;
        match (self.passed.place(parameter), parameter) {
            (Location::Integer(index), _) => self.integers[usize::from(index)] = value,
            (Location::Float(index), _) => {
                self.floats[usize::from(index)] = value;
                self.high_halves[usize::from(index)] = (whole >> 64) as i64;
            }
            (Location::Nowhere, _) => self.extended_results = value,
            (Location::Stack(offset), Parameter::Block { size, .. }) => {
                memory.copy(self.stack + i64::from(offset), value, size.into())?;
            }
            (Location::Stack(offset), _) => {
                memory.store(self.stack + i64::from(offset), Size::Quad, value)?;
            }
        }
        Ok(())
    }

    /// Reads the next argument. Of a block, gives the address.
    #[inline]
    pub fn take(&mut self, parameter: Parameter, memory: &Memory) -> Step<i64> {
        let on_stack = |offset: u32| self.stack.wrapping_add(offset.into());
        Ok(match (self.taken.place(parameter), parameter) {
            (Location::Integer(index), _) => self.integers[usize::from(index)],
            (Location::Float(index), _) => self.floats[usize::from(index)],
            (Location::Nowhere, _) => self.extended_results,
            (Location::Stack(offset), Parameter::Block { .. }) => on_stack(offset),
            (Location::Stack(offset), _) => memory.load(on_stack(offset), Size::Quad)?,
        })
    }

    /// Reads the next argument, which is a vector in a register.
    pub fn take_vector(&mut self) -> u128 {
        let index = usize::from(self.taken.floats);
        self.taken.floats += 1;
        (self.high_halves[index] as u128) << 64 | u128::from(self.floats[index] as u64)
    }

    /// Whether everything that has been read was really passed.
    pub fn suffice(&self) -> bool {
        let Arguments { passed, taken, .. } = self;
        taken.integers <= passed.integers
            && taken.floats <= passed.floats
            && taken.stack <= passed.stack
    }
}
