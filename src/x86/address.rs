//! Addressing modes, generic over what stands for a register.

use super::abi::PAGE;
use crate::support::index_type;
use crate::symbols::Symbol;

index_type! {
    /// A piece of a function's stack frame.
    pub Slot
}

/// `base + index * scale + offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Address<T> {
    pub base: Base<T>,
    /// Never beside a symbol: position-independent code has no such mode.
    pub index: Option<Index<T>>,
    pub offset: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Base<T> {
    Value(T),
    Slot(Slot),
    Symbol(Symbol),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Index<T> {
    pub value: T,
    pub scale: Scale,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scale {
    One = 1,
    Two = 2,
    Four = 4,
    Eight = 8,
}

impl Scale {
    pub fn of(factor: i64) -> Option<Scale> {
        [Scale::One, Scale::Two, Scale::Four, Scale::Eight]
            .into_iter()
            .find(|scale| scale.factor() == factor)
    }

    pub fn factor(self) -> i64 {
        self as i64
    }
}

impl<T> From<Base<T>> for Address<T> {
    fn from(base: Base<T>) -> Address<T> {
        Address { base, index: None, offset: 0 }
    }
}

impl<T: Copy> Address<T> {
    /// A symbol's offset shares 32 bits with the symbol's own distance from the code.
    const SYMBOL_REACH: u32 = 1 << 24;
    /// A slot's offset shares 32 bits with the slot's own place in the frame.
    const REACH: u32 = 1 << 28;

    /// The address that `pointer` holds.
    pub fn at(pointer: T) -> Address<T> {
        Base::Value(pointer).into()
    }

    pub fn indexed(base: T, value: T, scale: Scale) -> Address<T> {
        Address { base: Base::Value(base), index: Some(Index { value, scale }), offset: 0 }
    }

    /// The address `distance` bytes further on, if the machine can encode it.
    pub fn displaced(self, distance: i64) -> Option<Address<T>> {
        let offset = i32::try_from(distance.checked_add(self.offset.into())?).ok()?;
        let is_symbol = matches!(self.base, Base::Symbol(_));
        let reach = if is_symbol { Self::SYMBOL_REACH } else { Self::REACH };
        (offset.unsigned_abs() <= reach).then_some(Address { offset, ..self })
    }

    /// Whether an access here is sure to trap if the base is null: the first page is never mapped.
    pub fn traps_at_null(&self) -> bool {
        self.index.is_none() && self.offset.unsigned_abs() < PAGE
    }

    #[inline]
    pub fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Address<U> {
        let base = match self.base {
            Base::Value(value) => Base::Value(convert(value)),
            Base::Slot(slot) => Base::Slot(slot),
            Base::Symbol(symbol) => Base::Symbol(symbol),
        };
        let index = self.index.map(|Index { value, scale }| Index { value: convert(value), scale });
        Address { base, index, offset: self.offset }
    }

    #[inline]
    pub fn for_each(&self, visit: impl FnMut(T)) {
        self.map(visit);
    }
}
