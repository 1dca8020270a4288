//! C's types and their layout.

use index_vec::IndexVec;

use crate::source::Name;
use crate::support::index_type;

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

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TypeKind {
    Void,
    Bool,
    /// Every other integer type, enumerations included.
    Integer(Integer),
    Pointer(Type),
    Array {
        element: Type,
        length: Option<u32>,
    },
    Record(Record),
    Function {
        result: Type,
        parameters: Box<[Type]>,
        variadic: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Integer {
    pub size: u8,
    pub signed: bool,
}

#[derive(Clone, Debug)]
pub struct RecordLayout {
    pub is_union: bool,
    pub fields: Vec<Field>,
    pub size: u32,
    pub alignment: u32,
}

#[derive(Clone, Debug)]
pub struct FieldLayout {
    pub name: Option<Name>,
    pub owner: Record,
    pub type_: Type,
    pub offset: u32,
}

#[derive(Default)]
pub struct Types {
    kinds: IndexVec<Type, TypeKind>,
    volatile: IndexVec<Type, bool>,
    records: IndexVec<Record, RecordLayout>,
    fields: IndexVec<Field, FieldLayout>,
}

impl Types {
    pub fn kind(&self, type_: Type) -> &TypeKind {
        &self.kinds[type_]
    }

    pub fn is_volatile(&self, type_: Type) -> bool {
        self.volatile[type_]
    }

    pub fn record(&self, record: Record) -> &RecordLayout {
        &self.records[record]
    }

    pub fn field(&self, field: Field) -> &FieldLayout {
        &self.fields[field]
    }

    /// The size in bytes, which is zero for an incomplete type.
    pub fn size(&self, type_: Type) -> u32 {
        match self.kind(type_) {
            TypeKind::Void | TypeKind::Function { .. } => 0,
            TypeKind::Bool => 1,
            TypeKind::Integer(integer) => u32::from(integer.size),
            TypeKind::Pointer(_) => 8,
            TypeKind::Array { element, length } => self.size(*element) * length.unwrap_or(0),
            TypeKind::Record(record) => self.record(*record).size,
        }
    }

    pub fn alignment(&self, type_: Type) -> u32 {
        match self.kind(type_) {
            TypeKind::Array { element, .. } => self.alignment(*element),
            TypeKind::Record(record) => self.record(*record).alignment,
            _ => self.size(type_).max(1),
        }
    }
}
