//! The table in which types are interned, with their sizes and alignments.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::kinds::{
    Enumeration, Field, FieldLayout, Floating, Integer, Local, Qualifiers, Rank, Record,
    RecordLayout, Signature, Type, TypeKind, Vector,
};
use crate::base::source::{Name, Position};
use crate::base::support::with_stack;
use crate::front::language::Language;

impl Type {
    /// Stands for a type whose error has been reported. No finished tree has it.
    pub const INVALID: Type = Type::from_raw_unchecked(0);
    pub const VOID: Type = Type::from_raw_unchecked(1);
    pub const BOOL: Type = Type::from_raw_unchecked(2);
    /// Plain `char`, which has this index even under `-funsigned-char`.
    pub const CHAR: Type = Type::integer(Rank::PlainChar, true);
    pub const INT32: Type = Type::integer(Rank::Int32, true);
    pub const UINT32: Type = Type::integer(Rank::Int32, false);
    pub const INT: Type = Type::integer(Rank::Int, true);
    pub const UNSIGNED: Type = Type::integer(Rank::Int, false);
    pub const LONG: Type = Type::integer(Rank::Long, true);
    pub const UNSIGNED_LONG: Type = Type::integer(Rank::Long, false);
    pub const INT128: Type = Type::integer(Rank::Int128, true);
    pub const UINT128: Type = Type::integer(Rank::Int128, false);

    pub const FLOAT: Type = Type::floating(Floating::Float);
    pub const DOUBLE: Type = Type::floating(Floating::Double);
    pub const LONG_DOUBLE: Type = Type::floating(Floating::LongDouble);

    /// C23's `nullptr_t`: a type of its own, made like `void *`.
    pub const NULL_POINTER: Type = Type::LONG_DOUBLE.next();
    pub const VOID_POINTER: Type = Type::NULL_POINTER.next();
    /// The record of the System V ABI, and `__builtin_va_list`, which is an array of one.
    pub const VA_LIST_RECORD: Type = Type::VOID_POINTER.next();
    pub const VA_LIST: Type = Type::VA_LIST_RECORD.next();

    const fn next(self) -> Type {
        Type::from_raw_unchecked(self.raw() + 1)
    }

    /// The floating types follow the integer types.
    pub const fn floating(floating: Floating) -> Type {
        Type::from_raw_unchecked(3 + 2 * (Rank::Int128 as u32 + 1) + floating as u32)
    }

    /// The integer types follow `_Bool`, in the order in which [`Types::new`] makes them.
    pub const fn integer(rank: Rank, signed: bool) -> Type {
        Type::from_raw_unchecked(3 + 2 * rank as u32 + signed as u32)
    }
}

#[derive(Clone)]
struct Entry {
    kind: TypeKind,
    /// An array has the qualifiers of its elements.
    variation: Variation,
    unqualified: Type,
    /// The pointer to this type, once it has been asked for.
    pointer: Option<Type>,
    /// Unused for a record, which may be completed later.
    size: u32,
    alignment: u32,
    /// The bits of a bit-field's own type, which are fewer than its size holds.
    narrow_width: Option<u8>,
    has_variable_size: bool,
    is_variably_modified: bool,
}

/// What an object's type has and its value's type has not.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Variation {
    qualifiers: Qualifiers,
    /// From `aligned` on a typedef. It may be less than the natural alignment.
    alignment: Option<u32>,
    enumeration: Option<Enumeration>,
}

#[derive(Clone)]
pub struct Types {
    entries: IndexVec<Type, Entry>,
    interned: FxHashMap<TypeKind, Type>,
    variants: FxHashMap<(Type, Variation), Type>,
    narrowed: FxHashMap<(Type, u8), Type>,
    records: IndexVec<Record, RecordLayout>,
    fields: IndexVec<Field, FieldLayout>,
    /// The field that has a name, or else the anonymous field in which it lies.
    fields_by_name: FxHashMap<(Record, Name), Field>,
}

impl Default for Types {
    fn default() -> Types {
        Types::new(&Language::default())
    }
}

impl Types {
    pub fn new(language: &Language) -> Types {
        use Rank::{Char, Int, Int32, Int128, Long, LongLong, PlainChar, Short};
        let mut types = Types {
            entries: IndexVec::new(),
            interned: FxHashMap::default(),
            variants: FxHashMap::default(),
            narrowed: FxHashMap::default(),
            records: IndexVec::new(),
            fields: IndexVec::new(),
            fields_by_name: FxHashMap::default(),
        };
        for kind in [TypeKind::Void, TypeKind::Void, TypeKind::Bool] {
            types.add(kind);
        }
        let int = if language.dialect.has_wide_int() { 8 } else { 4 };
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
                let signed = signed && !(rank == PlainChar && language.has_unsigned_char);
                types.add(TypeKind::Integer(Integer { rank, size, signed }));
            }
        }
        for floating in [Floating::Float, Floating::Double, Floating::LongDouble] {
            types.add(TypeKind::Floating(floating));
        }
        types.add(TypeKind::Pointer(Type::VOID));
        types.pointer_to(Type::VOID);
        types.add_va_list();
        types
    }

    /// Two offsets into the saved registers, the next argument on the stack, and those registers.
    fn add_va_list(&mut self) {
        let record = self.new_record(None, false);
        let owner = self.as_record(record).expect("it was made as a record");
        let members = [
            (Type::UINT32, 0),
            (Type::UINT32, 4),
            (Type::VOID_POINTER, 8),
            (Type::VOID_POINTER, 16),
        ];
        for (position, (type_, offset)) in (0..).zip(members) {
            let alignment = self.alignment(type_);
            self.add_field(FieldLayout {
                name: None,
                declared_at: Position::default(),
                owner,
                position,
                type_,
                offset,
                bits: None,
                alignment,
            });
        }
        let layout = self.record_mut(owner);
        (layout.is_complete, layout.size, layout.alignment) = (true, 24, 8);
        self.array_of(record, Some(1));
    }

    /// A new unqualified type, which differs from every other.
    fn add(&mut self, kind: TypeKind) -> Type {
        let (size, alignment) = match kind {
            TypeKind::Void | TypeKind::Function(_) | TypeKind::Record(_) => (0, 1),
            TypeKind::Bool => (1, 1),
            TypeKind::Integer(integer) => (integer.size.into(), integer.size.into()),
            TypeKind::Floating(Floating::Float) => (4, 4),
            TypeKind::Floating(Floating::Double) | TypeKind::Pointer(_) => (8, 8),
            TypeKind::Floating(Floating::LongDouble) => (16, 16),
            TypeKind::Vector(Vector { element, length }) => {
                (length * self.size(element), length * self.size(element))
            }
            TypeKind::Complex(part) => (2 * self.size(part), self.alignment(part)),
            TypeKind::Array { element, length } => {
                (self.size(element) * length.unwrap_or(0), self.alignment(element))
            }
            TypeKind::VariableArray { element, .. } => (0, self.alignment(element)),
        };
        let (has_variable_size, is_variably_modified) = match kind {
            TypeKind::VariableArray { .. } => (true, true),
            TypeKind::Array { element, .. } => {
                (self.has_variable_size(element), self.is_variably_modified(element))
            }
            TypeKind::Pointer(inner) | TypeKind::Function(Signature { result: inner, .. }) => {
                (false, self.is_variably_modified(inner))
            }
            _ => (false, false),
        };
        self.entries.push(Entry {
            kind,
            variation: Variation::default(),
            unqualified: self.entries.next_idx(),
            pointer: None,
            size,
            alignment,
            narrow_width: None,
            has_variable_size,
            is_variably_modified,
        })
    }

    fn intern(&mut self, kind: TypeKind) -> Type {
        self.interned.get(&kind).copied().unwrap_or_else(|| {
            let type_ = self.add(kind.clone());
            self.interned.insert(kind, type_);
            type_
        })
    }

    pub fn pointer_to(&mut self, target: Type) -> Type {
        self.entries[target].pointer.unwrap_or_else(|| {
            let pointer = self.add(TypeKind::Pointer(target));
            *self.entries[target].pointer.insert(pointer)
        })
    }

    /// The elements are complete, and the whole is no larger than `LARGEST_OBJECT`.
    pub fn array_of(&mut self, element: Type, length: Option<u32>) -> Type {
        self.array(element, &|element| TypeKind::Array { element, length })
    }

    pub fn variable_array_of(&mut self, element: Type, length: Option<Local>) -> Type {
        self.array(element, &|element| TypeKind::VariableArray { element, length })
    }

    fn array(&mut self, element: Type, of: &impl Fn(Type) -> TypeKind) -> Type {
        let array = self.intern(of(element));
        let plain = self.unqualified(element);
        if plain != element {
            self.entries[array].unqualified = self.intern(of(plain));
            self.entries[array].variation.qualifiers = self.qualifiers(element);
        }
        array
    }

    pub fn complex_of(&mut self, part: Type) -> Type {
        self.intern(TypeKind::Complex(part))
    }

    pub fn vector_of(&mut self, element: Type, length: u32) -> Type {
        self.intern(TypeKind::Vector(Vector { element, length }))
    }

    pub fn function(&mut self, signature: Signature) -> Type {
        self.intern(TypeKind::Function(signature))
    }

    /// The type in which gcc computes with a bit-field that is wider than `int`: it is stored as
    /// `integer` is, but wraps at `width` bits.
    pub fn narrowed(&mut self, integer: Type, width: u8) -> Type {
        self.narrowed.get(&(integer, width)).copied().unwrap_or_else(|| {
            let type_ = self.add(self.kind(integer).clone());
            self.entries[type_].narrow_width = Some(width);
            self.narrowed.insert((integer, width), type_);
            type_
        })
    }

    /// A new record, which is incomplete.
    pub fn new_record(&mut self, tag: Option<Name>, is_union: bool) -> Type {
        let layout = RecordLayout { tag, is_union, alignment: 1, ..RecordLayout::default() };
        let record = self.records.push(layout);
        self.add(TypeKind::Record(record))
    }

    pub fn qualify(&mut self, type_: Type, added: Qualifiers) -> Type {
        let variation @ Variation { qualifiers, .. } = self.entries[type_].variation;
        let base = match *self.kind(type_) {
            _ if qualifiers.contains(added) => return type_,
            TypeKind::Array { element, length } => {
                let element = with_stack(|| self.qualify(element, added));
                self.array_of(element, length)
            }
            TypeKind::VariableArray { element, length } => {
                let element = with_stack(|| self.qualify(element, added));
                self.variable_array_of(element, length)
            }
            _ => self.unqualified(type_),
        };
        self.variant(base, Variation { qualifiers: qualifiers | added, ..variation })
    }

    /// The type with an alignment of its own, as `aligned` gives a typedef. Its size stays.
    pub fn aligned(&mut self, type_: Type, alignment: u32) -> Type {
        let variation = self.entries[type_].variation;
        self.variant(type_, Variation { alignment: Some(alignment), ..variation })
    }

    pub fn are_same_but_for_alignment(&self, first: Type, second: Type) -> bool {
        let essence = |type_: Type| {
            let entry = &self.entries[type_];
            (&entry.kind, entry.unqualified, Variation { alignment: None, ..entry.variation })
        };
        essence(first) == essence(second)
    }

    /// A new enumeration. Its values have the integer type, with which it is compatible.
    pub fn new_enumeration(&mut self, integer: Type) -> Type {
        let enumeration = Some(Enumeration::new(self.entries.len()));
        self.variant(integer, Variation { enumeration, ..Variation::default() })
    }

    pub fn as_enumeration(&self, type_: Type) -> Option<Enumeration> {
        self.entries[type_].variation.enumeration
    }

    fn variant(&mut self, base: Type, variation: Variation) -> Type {
        let entry = &self.entries[base];
        if entry.variation == variation || base == Type::INVALID || self.signature(base).is_some() {
            return base;
        }
        let entry = Entry { variation, pointer: None, ..entry.clone() };
        *self.variants.entry((base, variation)).or_insert_with(|| self.entries.push(entry))
    }

    pub fn kind(&self, type_: Type) -> &TypeKind {
        &self.entries[type_].kind
    }

    pub fn qualifiers(&self, type_: Type) -> Qualifiers {
        self.entries[type_].variation.qualifiers
    }

    /// The type without its qualifiers, `_Atomic` among them, and without an alignment of its own.
    pub fn unqualified(&self, type_: Type) -> Type {
        self.entries[type_].unqualified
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

    /// The size in bytes, which is zero for an incomplete type and for one of variable size.
    pub fn size(&self, type_: Type) -> u32 {
        self.as_record(type_).map_or(self.entries[type_].size, |record| self.record(record).size)
    }

    pub fn alignment(&self, type_: Type) -> u32 {
        let entry = &self.entries[type_];
        let natural =
            self.as_record(type_).map_or(entry.alignment, |record| self.record(record).alignment);
        // An atomic object that one instruction can reach is aligned as that instruction needs.
        let size = self.size(type_);
        let is_one_access = self.is_atomic(type_)
            && self.element(type_).is_none()
            && size.is_power_of_two()
            && size <= 16;
        entry.variation.alignment.unwrap_or(if is_one_access { natural.max(size) } else { natural })
    }

    /// How many bits the values of an integer or pointer type have.
    pub fn width(&self, type_: Type) -> u32 {
        let entry = &self.entries[type_];
        entry.narrow_width.map_or(8 * entry.size, u32::from)
    }

    /// Whether it is a variable-length array, or an array of them.
    pub fn has_variable_size(&self, type_: Type) -> bool {
        self.entries[type_].has_variable_size
    }

    /// Whether it is derived from a variable-length array, by pointers too.
    pub fn is_variably_modified(&self, type_: Type) -> bool {
        self.entries[type_].is_variably_modified
    }
}
