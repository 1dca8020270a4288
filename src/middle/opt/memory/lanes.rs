//! Says of each byte of a value that it is zero, or which byte of one source it is.

use crate::base::ir::BinaryOperator::{
    Add, And, Multiply, Or, RotateLeft, ShiftLeft, ShiftRight, Xor,
};
use crate::base::ir::{Address, Load, Operation, Signedness, Size, Width};
use crate::middle::rtl::{Operand, Pseudo};

#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    /// Its bytes count from the lowest.
    Value(Pseudo),
    /// Its bytes go by their offsets from this address, and are as they were in this epoch.
    Memory(Address<Operand>, u32),
}

#[derive(Clone, Copy, PartialEq)]
enum Lane {
    Zero,
    Byte(i32),
    Unknown,
}

#[derive(Clone, Copy)]
pub struct Lanes {
    pub source: Source,
    /// From the lowest up.
    lanes: [Lane; 8],
}

/// Neighbouring bytes of a source, with only zeros above them.
#[derive(Clone, Copy)]
pub struct Run {
    pub source: Source,
    pub start: i32,
    pub size: Size,
    pub is_reversed: bool,
}

impl Lanes {
    fn of(source: Source, start: i32, size: Size) -> Lanes {
        Lanes { source, lanes: std::array::from_fn(|index| Lane::Byte(start + index as i32)) }
            .low(size)
    }

    pub fn whole(pseudo: Pseudo, width: Width) -> Lanes {
        Lanes::of(Source::Value(pseudo), 0, width.size())
    }

    pub fn loaded(load: &Load<Operand>, epoch: u32) -> Option<Lanes> {
        let (source, size) =
            (Source::Memory(Address { offset: 0, ..load.address }, epoch), load.access.size());
        (size < Size::Quad).then(|| {
            Lanes::of(source, load.address.offset, size).extended(
                size,
                load.signedness,
                size.width(),
            )
        })
    }

    pub fn computed(
        width: Width,
        operation: Operation<Operand>,
        of: impl Fn(Operand) -> Option<Lanes>,
    ) -> Option<Lanes> {
        let length = width.size().bytes() as usize;
        let in_bytes = |bits: i64| {
            (bits % 8 == 0 && (0..8 * length as i64).contains(&bits)).then_some(bits as usize / 8)
        };
        let lanes = match operation {
            Operation::Extend(extension, value) => {
                of(value)?.extended(extension.from, extension.signedness, width)
            }
            Operation::Truncate(value) => of(value)?,
            Operation::Binary(Or | Add | Xor, left, right @ Operand::Pseudo(_), _) => {
                of(left)?.joined(of(right)?)?
            }
            Operation::Binary(operator, value, constant, _) => {
                match (operator, constant.immediate()?) {
                    (ShiftLeft, bits) => of(value)?.shifted_up(in_bytes(bits)?),
                    (Multiply, factor) if factor.count_ones() == 1 => {
                        of(value)?.shifted_up(in_bytes(factor.trailing_zeros().into())?)
                    }
                    (ShiftRight(signedness), bits) => {
                        let count = in_bytes(bits)?;
                        let fill = if signedness == Signedness::Signed {
                            Lane::Unknown
                        } else {
                            Lane::Zero
                        };
                        of(value)?.map(|lanes, index| {
                            if index + count < length { lanes[index + count] } else { fill }
                        })
                    }
                    (RotateLeft, bits) => {
                        let count = in_bytes(bits)?;
                        of(value)?.map(|lanes, index| lanes[(index + length - count) % length])
                    }
                    (And, mask) => of(value)?.map(|lanes, index| match mask.to_le_bytes()[index] {
                        0xff => lanes[index],
                        byte if byte == 0 || lanes[index] == Lane::Zero => Lane::Zero,
                        _ => Lane::Unknown,
                    }),
                    _ => return None,
                }
            }
            _ => return None,
        };
        Some(lanes.low(width.size()))
    }

    fn map(self, lane: impl Fn(&[Lane; 8], usize) -> Lane) -> Lanes {
        Lanes { lanes: std::array::from_fn(|index| lane(&self.lanes, index)), ..self }
    }

    pub fn low(self, size: Size) -> Lanes {
        self.map(
            |lanes, index| if index < size.bytes() as usize { lanes[index] } else { Lane::Zero },
        )
    }

    fn extended(self, from: Size, signedness: Signedness, to: Width) -> Lanes {
        let top = from.bytes() as usize - 1;
        let is_natural = signedness == Signedness::Unsigned || self.lanes[top] == Lane::Zero;
        let fill = if is_natural { Lane::Zero } else { Lane::Unknown };
        self.map(|lanes, index| if index <= top { lanes[index] } else { fill }).low(to.size())
    }

    pub fn shifted_up(self, count: usize) -> Lanes {
        self.map(|lanes, index| index.checked_sub(count).map_or(Lane::Zero, |from| lanes[from]))
    }

    /// The sum of two values of which, in each lane, at least one is zero.
    pub fn joined(self, other: Lanes) -> Option<Lanes> {
        let are_apart = self
            .lanes
            .iter()
            .zip(other.lanes)
            .all(|(&own, other)| own == Lane::Zero || other == Lane::Zero);
        (self.source == other.source && are_apart).then(|| {
            self.map(
                |lanes, index| {
                    if lanes[index] == Lane::Zero { other.lanes[index] } else { lanes[index] }
                },
            )
        })
    }

    pub fn as_run(self) -> Option<Run> {
        let length = self.lanes.iter().rposition(|&lane| lane != Lane::Zero)? + 1;
        let size = Some(Size::within(length as u32))
            .filter(|size| length > 1 && size.bytes() as usize == length)?;
        let Lane::Byte(first) = self.lanes[0] else { return None };
        let step = [1, -1].into_iter().find(|step| {
            (0..length).all(|index| self.lanes[index] == Lane::Byte(first + step * index as i32))
        })?;
        let start = first.min(first + step * (length as i32 - 1));
        Some(Run { source: self.source, start, size, is_reversed: step < 0 })
    }
}
