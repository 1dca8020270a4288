//! What a type is made of.

use std::ops::BitOr;

use smallvec::SmallVec;

use crate::base::source::{Name, Position};
use crate::base::support::index_type;

index_type! {
    /// A type with its qualifiers. Types are interned, so equal types have equal indices.
    pub Type
}
index_type! {
    /// A struct or a union.
    pub Record
}
index_type! {
    /// A member of one record, numbered across the whole file.
    pub Field
}

index_type! {
    /// A parameter, an automatic variable, a temporary or the object of a compound literal.
    pub Local
}

index_type! {
    /// One definition of an enumeration.
    pub Enumeration
}

/// Offsets within an object fit the signed 32 bits of an x86 displacement.
pub const LARGEST_OBJECT: u64 = i32::MAX as u64;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TypeKind {
    Void,
    Bool,
    /// Every other integer type, enumerations included.
    Integer(Integer),
    Floating(Floating),
    /// Two parts of this unqualified floating or integer type.
    Complex(Type),
    Vector(Vector),
    Pointer(Type),
    Array {
        element: Type,
        length: Option<u32>,
    },
    /// The local holds the length, unless that is `*`. No object of the finished tree has this
    /// type: only pointers lead to it.
    VariableArray {
        element: Type,
        length: Option<Local>,
    },
    Record(Record),
    Function(Signature),
}

/// A GNU vector: a power of two of integers or of real floating numbers, of an unqualified type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Vector {
    pub element: Type,
    pub length: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Integer {
    pub rank: Rank,
    pub size: u8,
    pub signed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Rank {
    /// `char` without `signed` or `unsigned`, which is a type of its own.
    PlainChar,
    Char,
    Short,
    /// `__int32` where `int` has 64 bits.
    Int32,
    Int,
    Long,
    LongLong,
    Int128,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Floating {
    Float,
    Double,
    LongDouble,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    pub result: Type,
    pub parameters: SmallVec<[Type; 6]>,
    pub arity: Arity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arity {
    Fixed,
    Variadic,
    /// Declared as `f()`, without a prototype.
    Unknown,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Qualifiers(u8);

impl Qualifiers {
    pub const NONE: Qualifiers = Qualifiers(0);
    pub const CONST: Qualifiers = Qualifiers(1);
    pub const VOLATILE: Qualifiers = Qualifiers(2);
    pub const RESTRICT: Qualifiers = Qualifiers(4);
    pub const ATOMIC: Qualifiers = Qualifiers(8);
    /// The attribute `may_alias`: an access of this type may touch an object of any other.
    pub const MAY_ALIAS: Qualifiers = Qualifiers(16);

    pub fn contains(self, others: Qualifiers) -> bool {
        self.0 & others.0 == others.0
    }

    pub fn without(self, others: Qualifiers) -> Qualifiers {
        Qualifiers(self.0 & !others.0)
    }
}

impl BitOr for Qualifiers {
    type Output = Qualifiers;

    fn bitor(self, others: Qualifiers) -> Qualifiers {
        Qualifiers(self.0 | others.0)
    }
}

#[derive(Clone, Debug, Default)]
pub struct RecordLayout {
    pub tag: Option<Name>,
    pub is_union: bool,
    /// `transparent_union`: a parameter of this type takes an argument of any member's type.
    pub is_transparent: bool,
    pub is_complete: bool,
    pub fields: Vec<Field>,
    pub size: u32,
    pub alignment: u32,
    /// Whether some member, however deep, is `const`, so that the whole cannot be assigned.
    pub has_const_member: bool,
    pub has_volatile_member: bool,
    /// A bit-field of no width is not among the fields.
    pub has_empty_bit_field: bool,
    /// Whether a member was left out because of an error.
    pub is_damaged: bool,
}

#[derive(Clone, Debug)]
pub struct FieldLayout {
    pub name: Option<Name>,
    pub declared_at: Position,
    pub owner: Record,
    /// Its index among the owner's fields.
    pub position: u32,
    pub type_: Type,
    /// Of a bit-field, that of the byte that holds its lowest bit.
    pub offset: u32,
    pub bits: Option<Bits>,
    /// That of its type, unless attributes or `#pragma pack` have changed it.
    pub alignment: u32,
}

/// The part of some bytes that a bit-field takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bits {
    /// Its lowest bit in the first byte, from 0 to 7.
    pub shift: u8,
    /// At most 64.
    pub width: u8,
}
