//! The constants and addresses that an x86-64 instruction can hold.

use crate::base::ir::{Address, Base, Scale};

pub const PAGE: u32 = 4096;

/// A symbol's offset shares 32 bits with the symbol's own distance from the code.
const SYMBOL_REACH: u32 = 1 << 24;
/// A slot's offset shares 32 bits with the slot's own place in the frame.
const REACH: u32 = 1 << 28;

/// The constant as an immediate operand, if it is small enough.
#[inline]
pub fn immediate(value: i64) -> Option<i32> {
    value.try_into().ok()
}

/// The scale with which an addressing mode multiplies its index by `factor`, if it has one.
pub fn scale(factor: i64) -> Option<Scale> {
    matches!(factor, 1 | 2 | 4 | 8).then(|| Scale::new(factor as u8))
}

/// Position-independent code has no mode with both a symbol and an index.
pub fn takes_index<T>(base: &Base<T>) -> bool {
    !matches!(base, Base::Symbol(_))
}

pub trait Addressing: Sized {
    /// The address `distance` bytes further on, if the machine can encode it.
    fn displaced(self, distance: i64) -> Option<Self>;

    /// Whether an access here is sure to trap if the base is null: the first page is never mapped.
    fn traps_at_null(&self) -> bool;
}

impl<T> Addressing for Address<T> {
    fn displaced(self, distance: i64) -> Option<Address<T>> {
        let offset = immediate(distance.checked_add(self.offset.into())?)?;
        let reach = if matches!(self.base, Base::Symbol(_)) { SYMBOL_REACH } else { REACH };
        (offset.unsigned_abs() <= reach).then_some(Address { offset, ..self })
    }

    fn traps_at_null(&self) -> bool {
        self.index.is_none() && self.offset.unsigned_abs() < PAGE
    }
}
