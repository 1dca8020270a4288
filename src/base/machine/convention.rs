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

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Class {
    /// The offset and type of each eightbyte that holds more than padding.
    Registers(SmallVec<[(u32, ValueType); 2]>),
    /// Passed in memory, but returned as this many extended-precision numbers.
    Extended(u8),
    Memory,
}

/// The supplement's classes. An `Up` class continues the eightbyte before it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Eightbyte {
    Padding,
    Integer,
    Sse,
    SseUp,
    X87,
    X87Up,
    Memory,
}

impl Eightbyte {
    fn merge(self, other: Eightbyte) -> Eightbyte {
        use Eightbyte::*;
        match (self, other) {
            _ if self == other => self,
            (Padding, class) | (class, Padding) => class,
            (Memory, _) | (_, Memory) => Memory,
            (Integer, _) | (_, Integer) => Integer,
            (X87 | X87Up, _) | (_, X87 | X87Up) => Memory,
            _ => Sse,
        }
    }
}

/// What a member makes of the two eightbytes of the value that it is in.
#[derive(Clone, Copy)]
pub struct Eightbytes([Eightbyte; 2]);

impl Eightbytes {
    pub const PADDING: Eightbytes = Eightbytes([Eightbyte::Padding; 2]);
    pub const MEMORY: Eightbytes = Eightbytes([Eightbyte::Memory; 2]);
    pub const EXTENDED: Eightbytes = Eightbytes([Eightbyte::X87, Eightbyte::X87Up]);

    pub fn scalar(offset: u32, format: Format) -> Eightbytes {
        let class = match format {
            _ if !offset.is_multiple_of(format.size().bytes()) => return Eightbytes::MEMORY,
            Format::Vector => return Eightbytes([Eightbyte::Sse, Eightbyte::SseUp]),
            _ if format.type_().is_integer() => Eightbyte::Integer,
            _ => Eightbyte::Sse,
        };
        let mut classes = Eightbytes::PADDING;
        classes.0[(offset / EIGHTBYTE) as usize] = class;
        classes
    }

    /// The order of a union's members matters, and so does their nesting.
    pub fn aggregate(members: impl IntoIterator<Item = Eightbytes>) -> Eightbytes {
        use Eightbyte::*;
        let merge =
            |all: [Eightbyte; 2], Eightbytes(member)| [0, 1].map(|at| all[at].merge(member[at]));
        match members.into_iter().fold([Padding; 2], merge) {
            classes @ ([X87, X87Up] | [Sse, SseUp]) => Eightbytes(classes),
            [Memory | X87, _] | [_, Memory | X87Up] => Eightbytes::MEMORY,
            [first, SseUp] => Eightbytes([first, Sse]),
            classes => Eightbytes(classes),
        }
    }
}

/// Classifies a value of `size` bytes. Its eightbytes are asked for only if it is small.
pub fn classify(size: u32, eightbytes: impl FnOnce() -> Eightbytes) -> Class {
    use Eightbyte::*;
    let part = |(offset, class): (u32, Eightbyte)| match (class, size.saturating_sub(offset) > 4) {
        (Integer, true) => Some((offset, ValueType::I64)),
        (Integer, false) => Some((offset, ValueType::I32)),
        (Sse, true) => Some((offset, ValueType::F64)),
        (Sse, false) => Some((offset, ValueType::F32)),
        _ => None,
    };
    match (size <= 2 * EIGHTBYTE).then(|| eightbytes().0) {
        None | Some([Memory, _]) => Class::Memory,
        Some([X87, _]) => Class::Extended(1),
        Some([_, SseUp]) => Class::Registers(smallvec![(0, ValueType::Vector)]),
        Some(classes) => {
            Class::Registers([0, EIGHTBYTE].into_iter().zip(classes).filter_map(part).collect())
        }
    }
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
