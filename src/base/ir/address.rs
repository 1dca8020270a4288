//! Addressing modes, generic over what stands for a register.

use std::num::NonZeroU8;

use super::storage::Slot;
use super::symbols::Symbol;

/// `base + index * scale + offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Address<T> {
    pub base: Base<T>,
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

/// What an index is multiplied by. The target says which factors it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scale(NonZeroU8);

impl Scale {
    pub const ONE: Scale = Scale::new(1);

    pub const fn new(factor: u8) -> Scale {
        Scale(NonZeroU8::new(factor).expect("a scale is not zero"))
    }

    pub fn factor(self) -> i64 {
        self.0.get().into()
    }
}

impl<T> From<Base<T>> for Address<T> {
    fn from(base: Base<T>) -> Address<T> {
        Address { base, index: None, offset: 0 }
    }
}

impl<T: Copy> Address<T> {
    /// The address that `pointer` holds.
    pub fn at(pointer: T) -> Address<T> {
        Base::Value(pointer).into()
    }

    pub fn indexed(base: T, value: T, scale: Scale) -> Address<T> {
        Address { base: Base::Value(base), index: Some(Index { value, scale }), offset: 0 }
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
