//! Loads and stores, and what their types say about the memory that they touch.

use std::num::NonZeroU16;

use crate::algebra::Operation;
use crate::x86::{Address, Extension, Signedness, Size};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Load<T> {
    pub address: Address<T>,
    pub access: Access,
    /// How a value of fewer than 32 bits is widened to 32.
    pub signedness: Signedness,
}

impl<T> Load<T> {
    pub fn extension(&self) -> Extension {
        Extension { from: self.access.size, signedness: self.signedness }
    }

    /// What the load gives where `value` was stored, with the same size.
    pub fn of_stored(&self, value: T) -> Operation<T> {
        if self.access.size < Size::Long {
            Operation::Extend(self.extension(), value)
        } else {
            Operation::Copy(value)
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
    pub size: Size,
    pub class: AliasClass,
    pub volatile: bool,
    /// Known where the access is written `p->field`.
    pub member: Option<Member>,
}

/// Where a field lies in its struct. If one field of a struct can be read, so can the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Member {
    pub record: NonZeroU16,
    pub offset: u16,
}

impl Access {
    /// An access that may touch an object of any type.
    pub fn untyped(size: Size) -> Access {
        Access { size, class: AliasClass::Any, volatile: false, member: None }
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
