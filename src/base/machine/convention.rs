//! The System V calling convention, in terms that name no register: how a value is classified
//! (section 3.2.3 of the AMD64 supplement), and where each argument then goes.

use smallvec::{SmallVec, smallvec};

use crate::base::ir::{Format, Parameter, Signature, ValueType};

pub const INTEGER_ARGUMENTS: u8 = 6;
pub const FLOAT_ARGUMENTS: u8 = 8;
/// Arguments are passed in units of this many bytes.
pub const EIGHTBYTE: u32 = 8;
/// The size and alignment of an extended-precision number, of which ten bytes are used.
pub const EXTENDED_SIZE: u32 = 16;

/// The offsets of the fields of a `va_list`, and the layout of its register save area.
pub mod va_list {
    /// Where in the save area the next integer argument is, and the next floating one.
    pub const INTEGER_OFFSET: u32 = 0;
    pub const FLOAT_OFFSET: u32 = 4;
    /// The address of the next argument on the stack.
    pub const OVERFLOW_AREA: u32 = 8;
    pub const SAVE_AREA: u32 = 16;

    /// The save area holds the integer registers and then the floating ones, this far apart.
    pub const FLOAT_STRIDE: u32 = 16;
    pub const INTEGERS_END: u32 = super::INTEGER_ARGUMENTS as u32 * super::EIGHTBYTE;
    pub const FLOATS_END: u32 = INTEGERS_END + super::FLOAT_ARGUMENTS as u32 * FLOAT_STRIDE;
}

/// A scalar inside the value that is classified.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Leaf {
    Scalar(Format),
    Extended,
    /// Sends the whole value to memory.
    Memory,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Class {
    /// The offset and type of each eightbyte that holds more than padding.
    Registers(SmallVec<[(u32, ValueType); 2]>),
    /// Passed in memory, but returned as this many extended-precision numbers.
    Extended(u8),
    Memory,
}

/// Classifies a value of `size` bytes by its scalars, each with its offset. They are asked for
/// only if the value is small.
pub fn classify(size: u32, leaves: impl FnOnce() -> Vec<(u32, Leaf)>) -> Class {
    if size > 2 * EIGHTBYTE {
        return Class::Memory;
    }
    let leaves = leaves();
    if !leaves.is_empty() && leaves.iter().all(|&(_, leaf)| leaf == Leaf::Extended) {
        return Class::Extended(1);
    }
    let mut is_integer = [None; 2];
    let (mut has_extended, mut has_vector) = (false, false);
    for (offset, leaf) in leaves {
        match leaf {
            Leaf::Extended => has_extended = true,
            Leaf::Memory => return Class::Memory,
            Leaf::Scalar(format) if offset % format.size().bytes() != 0 => return Class::Memory,
            Leaf::Scalar(format) => {
                has_vector |= format == Format::Vector;
                let eightbyte = &mut is_integer[(offset / EIGHTBYTE) as usize];
                *eightbyte = Some(*eightbyte == Some(true) || format.type_().is_integer());
            }
        }
    }
    if has_extended && is_integer != [Some(true); 2] {
        return Class::Memory;
    }
    // A vector takes one register, unless a union lays something else over either half.
    if has_vector && is_integer == [Some(false), None] {
        return Class::Registers(smallvec![(0, ValueType::Vector)]);
    } else if has_vector {
        is_integer[1].get_or_insert(false);
    }
    let part = |(offset, is_integer): (u32, Option<bool>)| {
        let type_ = match (is_integer?, size - offset > 4) {
            (true, true) => ValueType::I64,
            (true, false) => ValueType::I32,
            (false, true) => ValueType::F64,
            (false, false) => ValueType::F32,
        };
        Some((offset, type_))
    };
    Class::Registers([0, EIGHTBYTE].into_iter().zip(is_integer).filter_map(part).collect())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    /// The argument register of that class with this number.
    Integer(u8),
    Float(u8),
    /// This many bytes above the stack pointer at the call.
    Stack(u32),
    /// The argument is not passed.
    Nowhere,
}

/// What the arguments so far have taken.
#[derive(Clone, Copy, Debug, Default)]
pub struct ArgumentSpace {
    pub integers: u8,
    pub floats: u8,
    pub stack: u32,
}

impl ArgumentSpace {
    /// What all the parameters take.
    pub fn of(signature: &Signature) -> ArgumentSpace {
        let mut space = ArgumentSpace::default();
        signature.parameters.iter().for_each(|&parameter| _ = space.place(parameter));
        space
    }

    /// Gives the next argument its place.
    pub fn place(&mut self, parameter: Parameter) -> Location {
        let next = |count: &mut u8| std::mem::replace(count, *count + 1);
        let (size, alignment) = match parameter {
            Parameter::Value(ValueType::Integer(_)) if self.integers < INTEGER_ARGUMENTS => {
                return Location::Integer(next(&mut self.integers));
            }
            Parameter::Value(ValueType::Float(_) | ValueType::Vector)
                if self.floats < FLOAT_ARGUMENTS =>
            {
                return Location::Float(next(&mut self.floats));
            }
            Parameter::ExtendedResults(_) => return Location::Nowhere,
            Parameter::Value(_) => (EIGHTBYTE, EIGHTBYTE),
            Parameter::Block { size, alignment } => (size, alignment.max(EIGHTBYTE)),
        };
        let offset = self.stack.next_multiple_of(alignment);
        self.stack = offset + size;
        Location::Stack(offset)
    }

    /// A struct goes in registers only if all its parts do.
    pub fn has_registers_for(mut self, mut parts: impl Iterator<Item = ValueType>) -> bool {
        parts.all(|type_| !matches!(self.place(Parameter::Value(type_)), Location::Stack(_)))
    }
}
