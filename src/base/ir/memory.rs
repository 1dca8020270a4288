//! Loads and stores, and what their types say about the memory that they touch.

use std::num::NonZeroU16;

use super::address::Address;
use super::operation::Operation;
use super::operator::{Extension, Signedness};
use super::types::{Precision, Size, ValueType};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Load<T> {
    pub address: Address<T>,
    pub access: Access,
    /// How a value of fewer than 32 bits is widened to 32.
    pub signedness: Signedness,
}

impl<T: Copy> Load<T> {
    pub fn extension(&self) -> Extension {
        Extension { from: self.access.size(), signedness: self.signedness }
    }

    /// What the load gives where `value`, of type `stored`, was stored with the same size.
    pub fn of_stored(&self, value: T, stored: ValueType) -> Operation<T> {
        if self.access.size() < Size::Long {
            Operation::Extend(self.extension(), value)
        } else {
            Operation::reinterpret(value, stored, self.access.type_())
        }
    }
}

/// Writes the low bytes of the value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Store<T> {
    pub address: Address<T>,
    pub access: Access,
    pub value: T,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Access {
    pub format: Format,
    pub class: AliasClass,
    pub volatile: bool,
    /// Known where the access is written `p->field`.
    pub member: Option<Member>,
}

/// The form of a value in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    Integer(Size),
    Float(Precision),
    Vector,
}

impl Format {
    #[inline]
    pub fn size(self) -> Size {
        match self {
            Format::Integer(size) => size,
            Format::Float(precision) => precision.width().size(),
            Format::Vector => Size::Octa,
        }
    }

    /// The type of the value once it is loaded.
    #[inline]
    pub fn type_(self) -> ValueType {
        match self {
            Format::Integer(size) => size.width().into(),
            Format::Float(precision) => precision.into(),
            Format::Vector => ValueType::Vector,
        }
    }
}

impl From<Size> for Format {
    fn from(size: Size) -> Format {
        if size == Size::Octa { Format::Vector } else { Format::Integer(size) }
    }
}

impl From<ValueType> for Format {
    fn from(type_: ValueType) -> Format {
        match type_ {
            ValueType::Integer(width) => Format::Integer(width.size()),
            ValueType::Float(precision) => Format::Float(precision),
            ValueType::Vector => Format::Vector,
        }
    }
}

/// Where a field lies in its struct. If one field of a struct can be read, so can the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Member {
    pub record: NonZeroU16,
    pub offset: u16,
}

impl Access {
    /// An access that may touch an object of any type.
    pub fn untyped(format: impl Into<Format>) -> Access {
        Access { format: format.into(), class: AliasClass::Any, volatile: false, member: None }
    }

    #[inline]
    pub fn size(&self) -> Size {
        self.format.size()
    }

    #[inline]
    pub fn type_(&self) -> ValueType {
        self.format.type_()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AliasClass {
    Any,
    /// Some object of this type, inside a struct or not.
    Plain(Scalar),
    /// The field with this number, or an element of it.
    Field(Scalar, u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    Integer(Size),
    Float(Precision),
    Pointer,
}

impl AliasClass {
    /// Whether C's rules let accesses of the two classes touch the same byte.
    pub fn may_overlap(self, other: AliasClass) -> bool {
        use AliasClass::*;
        match (self, other) {
            (Any, _) | (_, Any) => true,
            (Field(_, first), Field(_, second)) => first == second,
            // A field of characters may be the storage for objects of other types.
            (Plain(plain), Plain(scalar) | Field(scalar, _)) | (Field(scalar, _), Plain(plain)) => {
                plain == scalar || scalar == Scalar::Integer(Size::Byte)
            }
        }
    }
}
