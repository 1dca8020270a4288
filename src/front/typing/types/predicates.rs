//! The questions that can be asked of a type.

use super::kinds::{Floating, Integer, Qualifiers, Record, Signature, Type, TypeKind, Vector};
use super::table::Types;
use crate::base::ir::{Lane, Size, VECTOR_BYTES};

impl Types {
    pub fn is_const(&self, type_: Type) -> bool {
        self.qualifiers(type_).contains(Qualifiers::CONST)
    }

    pub fn is_volatile(&self, type_: Type) -> bool {
        self.qualifiers(type_).contains(Qualifiers::VOLATILE)
    }

    pub fn is_atomic(&self, type_: Type) -> bool {
        self.qualifiers(type_).contains(Qualifiers::ATOMIC)
    }

    /// Whether the type or any part of it is `const`.
    pub fn holds_const(&self, type_: Type) -> bool {
        let record = self.as_record(self.innermost_element(type_));
        self.is_const(type_) || record.is_some_and(|record| self.record(record).has_const_member)
    }

    /// Whether the type or any part of it is `volatile`.
    pub fn holds_volatile(&self, type_: Type) -> bool {
        let record = self.as_record(self.innermost_element(type_));
        self.is_volatile(type_)
            || record.is_some_and(|record| self.record(record).has_volatile_member)
    }

    /// Whether the type may be `restrict`: a pointer to an object, or an array of them.
    pub fn can_be_restricted(&self, type_: Type) -> bool {
        let target = self.pointee(self.innermost_element(type_));
        target.is_some_and(|target| self.signature(target).is_none())
    }

    /// What an array of any rank is made of, and otherwise the type itself.
    pub fn innermost_element(&self, mut type_: Type) -> Type {
        while let Some(element) = self.element(type_) {
            type_ = element;
        }
        type_
    }

    /// Whether objects of this type have a size, though it may be known only at run time.
    pub fn is_complete(&self, type_: Type) -> bool {
        match *self.kind(type_) {
            TypeKind::Void | TypeKind::Function(_) | TypeKind::Array { length: None, .. } => false,
            TypeKind::Record(record) => self.record(record).is_complete,
            _ => true,
        }
    }

    pub fn is_void(&self, type_: Type) -> bool {
        self.unqualified(type_) == Type::VOID
    }

    pub fn is_integer(&self, type_: Type) -> bool {
        matches!(self.kind(type_), TypeKind::Bool | TypeKind::Integer(_))
    }

    pub fn is_signed(&self, type_: Type) -> bool {
        self.as_integer(type_).is_some_and(|integer| integer.signed)
    }

    /// Whether it is an integer or a real floating type.
    pub fn is_real(&self, type_: Type) -> bool {
        self.is_integer(type_) || self.as_floating(type_).is_some()
    }

    pub fn is_arithmetic(&self, type_: Type) -> bool {
        self.is_real(type_) || self.complex_part(type_).is_some()
    }

    pub fn is_scalar(&self, type_: Type) -> bool {
        self.is_arithmetic(type_) || self.pointee(type_).is_some()
    }

    pub fn as_floating(&self, type_: Type) -> Option<Floating> {
        if let TypeKind::Floating(floating) = *self.kind(type_) { Some(floating) } else { None }
    }

    /// The type of each part of a complex type.
    pub fn complex_part(&self, type_: Type) -> Option<Type> {
        if let TypeKind::Complex(part) = *self.kind(type_) { Some(part) } else { None }
    }

    /// C's corresponding real type: that of a complex type's parts, or else the type itself.
    pub fn real_type(&self, type_: Type) -> Type {
        self.complex_part(type_).unwrap_or(type_)
    }

    pub fn as_integer(&self, type_: Type) -> Option<Integer> {
        if let TypeKind::Integer(integer) = *self.kind(type_) { Some(integer) } else { None }
    }

    pub fn as_vector(&self, type_: Type) -> Option<Vector> {
        if let TypeKind::Vector(vector) = *self.kind(type_) { Some(vector) } else { None }
    }

    /// The lanes of a vector that the machine holds in one register.
    pub fn lane(&self, type_: Type) -> Option<Lane> {
        let Vector { element, length } = self.as_vector(type_)?;
        (self.size(type_) == VECTOR_BYTES && length > 1).then(|| match element {
            Type::FLOAT => Lane::F32,
            Type::DOUBLE => Lane::F64,
            _ => Lane::Integer(Size::within(self.size(element))),
        })
    }

    pub fn as_record(&self, type_: Type) -> Option<Record> {
        if let TypeKind::Record(record) = *self.kind(type_) { Some(record) } else { None }
    }

    pub fn pointee(&self, type_: Type) -> Option<Type> {
        if let TypeKind::Pointer(target) = *self.kind(type_) { Some(target) } else { None }
    }

    pub fn element(&self, type_: Type) -> Option<Type> {
        match *self.kind(type_) {
            TypeKind::Array { element, .. } | TypeKind::VariableArray { element, .. } => {
                Some(element)
            }
            _ => None,
        }
    }

    pub fn signature(&self, type_: Type) -> Option<&Signature> {
        if let TypeKind::Function(signature) = self.kind(type_) { Some(signature) } else { None }
    }

    /// What `value` becomes when it is converted to an integer or pointer type. An
    /// `unsigned __int128` from 2^127 on comes out negative, and every other value exact.
    pub fn wrap(&self, value: i128, type_: Type) -> i128 {
        if *self.kind(type_) == TypeKind::Bool {
            return i128::from(value != 0);
        }
        let spare = 128 - self.width(type_);
        let high = value << spare;
        if self.is_signed(type_) {
            high >> spare
        } else {
            (high.cast_unsigned() >> spare).cast_signed()
        }
    }
}
