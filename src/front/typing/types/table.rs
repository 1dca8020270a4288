//! The table in which types are interned, with their sizes and alignments.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::kinds::{
    Field, FieldLayout, Floating, Integer, Qualifiers, Rank, Record, RecordLayout, Signature, Type,
    TypeKind,
};
use crate::base::source::{Dialect, Name};
use crate::base::support::with_stack;

impl Type {
    /// Stands for a type whose error has been reported. No finished tree has it.
    pub const INVALID: Type = Type::from_raw_unchecked(0);
    pub const VOID: Type = Type::from_raw_unchecked(1);
    pub const BOOL: Type = Type::from_raw_unchecked(2);
    pub const CHAR: Type = Type::integer(Rank::PlainChar, true);
    pub const INT32: Type = Type::integer(Rank::Int32, true);
    pub const UINT32: Type = Type::integer(Rank::Int32, false);
    pub const INT: Type = Type::integer(Rank::Int, true);
    pub const UNSIGNED: Type = Type::integer(Rank::Int, false);
    pub const LONG: Type = Type::integer(Rank::Long, true);
    pub const UNSIGNED_LONG: Type = Type::integer(Rank::Long, false);

    pub const FLOAT: Type = Type::floating(Floating::Float);
    pub const DOUBLE: Type = Type::floating(Floating::Double);
    pub const LONG_DOUBLE: Type = Type::floating(Floating::LongDouble);

    /// The floating types follow the integer types.
    pub const fn floating(floating: Floating) -> Type {
        Type::from_raw_unchecked(3 + 2 * (Rank::Int128 as u32 + 1) + floating as u32)
    }

    /// The integer types follow `_Bool`, in the order in which [`Types::new`] makes them.
    pub const fn integer(rank: Rank, signed: bool) -> Type {
        Type::from_raw_unchecked(3 + 2 * rank as u32 + signed as u32)
    }
}

struct Entry {
    kind: TypeKind,
    /// An array has those of its elements.
    qualifiers: Qualifiers,
    unqualified: Type,
    /// The pointer to this type, once it has been asked for.
    pointer: Option<Type>,
    /// Unused for a record, which may be completed later.
    size: u32,
    alignment: u32,
}

pub struct Types {
    entries: IndexVec<Type, Entry>,
    interned: FxHashMap<(TypeKind, Qualifiers), Type>,
    records: IndexVec<Record, RecordLayout>,
    fields: IndexVec<Field, FieldLayout>,
    /// The field that has a name, or else the anonymous field in which it lies.
    fields_by_name: FxHashMap<(Record, Name), Field>,
}

impl Types {
    pub fn new(dialect: Dialect) -> Types {
        use Rank::{Char, Int, Int32, Int128, Long, LongLong, PlainChar, Short};
        let mut types = Types {
            entries: IndexVec::new(),
            interned: FxHashMap::default(),
            records: IndexVec::new(),
            fields: IndexVec::new(),
            fields_by_name: FxHashMap::default(),
        };
        for kind in [TypeKind::Void, TypeKind::Void, TypeKind::Bool] {
            types.add(kind, Qualifiers::NONE, None);
        }
        let int = if dialect.has_wide_int() { 8 } else { 4 };
        let sizes = [
            (PlainChar, 1),
            (Char, 1),
            (Short, 2),
            (Int32, 4),
            (Int, int),
            (Long, 8),
            (LongLong, 8),
            (Int128, 16),
        ];
        for (rank, size) in sizes {
            for signed in [false, true] {
                types.add(
                    TypeKind::Integer(Integer { rank, size, signed }),
                    Qualifiers::NONE,
                    None,
                );
            }
        }
        for floating in [Floating::Float, Floating::Double, Floating::LongDouble] {
            types.add(TypeKind::Floating(floating), Qualifiers::NONE, None);
        }
        types
    }

    fn add(&mut self, kind: TypeKind, qualifiers: Qualifiers, unqualified: Option<Type>) -> Type {
        let (size, alignment) = match kind {
            TypeKind::Void | TypeKind::Function(_) | TypeKind::Record(_) => (0, 1),
            TypeKind::Bool => (1, 1),
            TypeKind::Integer(integer) => (integer.size.into(), integer.size.into()),
            TypeKind::Floating(Floating::Float) => (4, 4),
            TypeKind::Floating(Floating::Double) | TypeKind::Pointer(_) => (8, 8),
            TypeKind::Floating(Floating::LongDouble) => (16, 16),
            TypeKind::Complex(part) => (2 * self.size(part), self.alignment(part)),
            TypeKind::Array { element, length } => {
                (self.size(element) * length.unwrap_or(0), self.alignment(element))
            }
        };
        let type_ = self.entries.next_idx();
        let unqualified = unqualified.unwrap_or(type_);
        self.interned.insert((kind.clone(), qualifiers), type_);
        self.entries.push(Entry { kind, qualifiers, unqualified, pointer: None, size, alignment })
    }

    fn intern(
        &mut self,
        kind: TypeKind,
        qualifiers: Qualifiers,
        unqualified: Option<Type>,
    ) -> Type {
        let key = (kind, qualifiers);
        self.interned.get(&key).copied().unwrap_or_else(|| self.add(key.0, qualifiers, unqualified))
    }

    pub fn pointer_to(&mut self, target: Type) -> Type {
        self.entries[target].pointer.unwrap_or_else(|| {
            let pointer = self.add(TypeKind::Pointer(target), Qualifiers::NONE, None);
            *self.entries[target].pointer.insert(pointer)
        })
    }

    /// The elements are complete, and the whole is no larger than `LARGEST_OBJECT`.
    pub fn array_of(&mut self, element: Type, length: Option<u32>) -> Type {
        let plain = self.unqualified(element);
        let unqualified = (plain != element).then(|| self.array_of(plain, length));
        self.intern(TypeKind::Array { element, length }, self.qualifiers(element), unqualified)
    }

    pub fn complex_of(&mut self, part: Type) -> Type {
        self.intern(TypeKind::Complex(part), Qualifiers::NONE, None)
    }

    pub fn function(&mut self, signature: Signature) -> Type {
        self.intern(TypeKind::Function(signature), Qualifiers::NONE, None)
    }

    /// A new record, which is incomplete.
    pub fn new_record(&mut self, tag: Option<Name>, is_union: bool) -> Type {
        let layout = RecordLayout { tag, is_union, alignment: 1, ..RecordLayout::default() };
        let record = self.records.push(layout);
        self.add(TypeKind::Record(record), Qualifiers::NONE, None)
    }

    pub fn qualify(&mut self, type_: Type, added: Qualifiers) -> Type {
        let Entry { ref kind, qualifiers, unqualified, .. } = self.entries[type_];
        match *kind {
            _ if qualifiers.contains(added) || type_ == Type::INVALID => type_,
            TypeKind::Function(_) => type_,
            TypeKind::Array { element, length } => {
                let element = with_stack(|| self.qualify(element, added));
                self.array_of(element, length)
            }
            _ => self.intern(kind.clone(), qualifiers | added, Some(unqualified)),
        }
    }

    pub fn kind(&self, type_: Type) -> &TypeKind {
        &self.entries[type_].kind
    }

    pub fn qualifiers(&self, type_: Type) -> Qualifiers {
        self.entries[type_].qualifiers
    }

    pub fn unqualified(&self, type_: Type) -> Type {
        self.entries[type_].unqualified
    }

    pub fn is_const(&self, type_: Type) -> bool {
        self.qualifiers(type_).contains(Qualifiers::CONST)
    }

    pub fn is_volatile(&self, type_: Type) -> bool {
        self.qualifiers(type_).contains(Qualifiers::VOLATILE)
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
    fn innermost_element(&self, mut type_: Type) -> Type {
        while let Some(element) = self.element(type_) {
            type_ = element;
        }
        type_
    }

    pub fn record(&self, record: Record) -> &RecordLayout {
        &self.records[record]
    }

    pub fn record_mut(&mut self, record: Record) -> &mut RecordLayout {
        &mut self.records[record]
    }

    pub fn field(&self, field: Field) -> &FieldLayout {
        &self.fields[field]
    }

    pub fn add_field(&mut self, layout: FieldLayout) -> Field {
        let owner = layout.owner;
        let field = self.fields.push(layout);
        self.records[owner].fields.push(field);
        field
    }

    /// Makes `name` lead to `field`. Returns false if the record has a member of that name.
    pub fn name_field(&mut self, name: Name, field: Field) -> bool {
        *self.fields_by_name.entry((self.fields[field].owner, name)).or_insert(field) == field
    }

    /// The field of that name, or else the anonymous field in which it lies.
    pub fn field_towards(&self, record: Record, name: Name) -> Option<Field> {
        self.fields_by_name.get(&(record, name)).copied()
    }

    /// The names of a record's members, with those of its anonymous members.
    pub fn member_names(&self, record: Record) -> Vec<Name> {
        let (mut names, mut records) = (Vec::new(), vec![record]);
        while let Some(record) = records.pop() {
            for &field in &self.record(record).fields {
                match self.field(field).name {
                    Some(name) => names.push(name),
                    None => records.extend(self.as_record(self.field(field).type_)),
                }
            }
        }
        names
    }

    /// The size in bytes, which is zero for an incomplete type.
    pub fn size(&self, type_: Type) -> u32 {
        self.as_record(type_).map_or(self.entries[type_].size, |record| self.record(record).size)
    }

    pub fn alignment(&self, type_: Type) -> u32 {
        let entry = &self.entries[type_];
        self.as_record(type_).map_or(entry.alignment, |record| self.record(record).alignment)
    }

    /// Whether objects of this type have a known size.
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

    pub fn is_scalar(&self, type_: Type) -> bool {
        matches!(self.kind(type_), TypeKind::Bool | TypeKind::Integer(_) | TypeKind::Pointer(_))
    }

    pub fn as_integer(&self, type_: Type) -> Option<Integer> {
        if let TypeKind::Integer(integer) = *self.kind(type_) { Some(integer) } else { None }
    }

    pub fn as_record(&self, type_: Type) -> Option<Record> {
        if let TypeKind::Record(record) = *self.kind(type_) { Some(record) } else { None }
    }

    pub fn pointee(&self, type_: Type) -> Option<Type> {
        if let TypeKind::Pointer(target) = *self.kind(type_) { Some(target) } else { None }
    }

    pub fn element(&self, type_: Type) -> Option<Type> {
        if let TypeKind::Array { element, .. } = *self.kind(type_) { Some(element) } else { None }
    }

    pub fn signature(&self, type_: Type) -> Option<&Signature> {
        if let TypeKind::Function(signature) = self.kind(type_) { Some(signature) } else { None }
    }

    /// What `value` becomes when it is converted to a scalar type.
    pub fn wrap(&self, value: i64, type_: Type) -> i64 {
        match *self.kind(type_) {
            TypeKind::Bool => i64::from(value != 0),
            TypeKind::Integer(Integer { size, signed, .. }) => {
                let spare = 64 - 8 * u32::from(size);
                let high = value << spare;
                if signed { high >> spare } else { (high.cast_unsigned() >> spare).cast_signed() }
            }
            _ => value,
        }
    }
}
