//! The entries for C's types.

use gimli::write::{AttributeValue, Expression};
use gimli::{DwAte, DwTag};
use index_vec::IndexSlice;

use super::entries::{Entries, Entry, Shared};
use crate::base::support::with_stack;
use crate::front::typing::debug_info::Declaration;
use crate::front::typing::tree::Local;
use crate::front::typing::types::{
    Arity, Enumeration, FieldLayout, Qualifiers, Record, Signature, Type, TypeKind, Vector, spell,
};

const QUALIFIERS: [(Qualifiers, DwTag); 4] = [
    (Qualifiers::ATOMIC, gimli::DW_TAG_atomic_type),
    (Qualifiers::RESTRICT, gimli::DW_TAG_restrict_type),
    (Qualifiers::VOLATILE, gimli::DW_TAG_volatile_type),
    (Qualifiers::CONST, gimli::DW_TAG_const_type),
];

/// The addresses of a function's locals, some of which hold the lengths of arrays.
pub type Homes = IndexSlice<Local, [Option<Expression>]>;

/// How a type was written.
#[derive(Clone, Copy)]
struct Origin<'a> {
    /// The typedef that it is derived from.
    typedef: Option<Declaration>,
    homes: Option<&'a Homes>,
}

impl Entries<'_> {
    /// Gives an entry the name, the line and the type of a declaration.
    pub fn describe(&mut self, entry: Entry, declaration: Declaration, homes: Option<&Homes>) {
        self.declare(entry, declaration.name, declaration.position);
        let typedef = self.info.typedef_in(declaration);
        self.set_type(entry, declaration.type_, Origin { typedef, homes });
    }

    fn set_type(&mut self, entry: Entry, type_: Type, origin: Origin) {
        let target = with_stack(|| self.type_(type_, origin));
        self.refer(entry, target);
    }

    /// No entry stands for `void`.
    fn refer(&mut self, entry: Entry, type_: Option<Entry>) {
        if let Some(type_) = type_ {
            self.set(entry, gimli::DW_AT_type, AttributeValue::UnitRef(type_));
        }
    }

    fn type_(&mut self, type_: Type, origin: Origin) -> Option<Entry> {
        let (types, key) = (&self.info.types, Shared::Type(type_, origin.typedef));
        if let Some(&entry) = self.shared.get(&key) {
            return Some(entry);
        }
        let essence = |type_| (types.unqualified(type_), types.as_enumeration(type_));
        // The length of a variable array is found in one function, so nothing here is shared.
        let is_fixed = !types.is_variably_modified(type_);
        let typedef =
            origin.typedef.filter(|named| is_fixed && essence(named.type_) == essence(type_));
        let (mut entry, covered) = match typedef {
            Some(typedef) => (Some(self.typedef(typedef)), types.qualifiers(typedef.type_)),
            // The qualifiers of an array are those of its elements.
            None if types.element(type_).is_some() => {
                (self.unqualified(type_, origin), types.qualifiers(type_))
            }
            None => (self.unqualified(type_, origin), Qualifiers::NONE),
        };
        let qualifiers = types.qualifiers(type_).without(covered);
        for (_, tag) in QUALIFIERS.into_iter().filter(|&(one, _)| qualifiers.contains(one)) {
            let outer = self.add(self.root(), tag);
            self.refer(outer, entry);
            entry = Some(outer);
        }
        self.shared.extend(entry.filter(|_| is_fixed).map(|entry| (key, entry)));
        entry
    }

    fn typedef(&mut self, typedef: Declaration) -> Entry {
        let fill = |this: &mut Self, entry| this.describe(entry, typedef, None);
        self.share(Shared::Typedef(typedef), gimli::DW_TAG_typedef, fill)
    }

    fn unqualified(&mut self, type_: Type, origin: Origin) -> Option<Entry> {
        let types = &self.info.types;
        let derived = |this: &mut Self, tag, from| {
            let entry = this.add(this.root(), tag);
            this.set_type(entry, from, origin);
            entry
        };
        if let Some(enumeration) = types.as_enumeration(type_) {
            return Some(self.enumeration(enumeration));
        }
        Some(match *types.kind(type_) {
            TypeKind::Void => return None,
            TypeKind::Bool => self.basic(type_, gimli::DW_ATE_boolean),
            TypeKind::Integer(integer) => self.basic(
                type_,
                match (integer.size, integer.signed) {
                    (1, true) => gimli::DW_ATE_signed_char,
                    (1, false) => gimli::DW_ATE_unsigned_char,
                    (_, true) => gimli::DW_ATE_signed,
                    (_, false) => gimli::DW_ATE_unsigned,
                },
            ),
            TypeKind::Floating(_) => self.basic(type_, gimli::DW_ATE_float),
            // The first code that is left to vendors is gcc's for complex integers.
            TypeKind::Complex(part) if types.is_integer(part) => {
                self.basic(type_, gimli::DW_ATE_lo_user)
            }
            TypeKind::Complex(_) => self.basic(type_, gimli::DW_ATE_complex_float),
            TypeKind::Record(record) => self.record(record),
            TypeKind::Pointer(target) => {
                let entry = derived(self, gimli::DW_TAG_pointer_type, target);
                self.set_number(entry, gimli::DW_AT_byte_size, types.size(type_));
                entry
            }
            TypeKind::Array { element, .. }
            | TypeKind::VariableArray { element, .. }
            | TypeKind::Vector(Vector { element, .. }) => {
                let entry = derived(self, gimli::DW_TAG_array_type, element);
                self.set_flag(entry, gimli::DW_AT_GNU_vector, types.as_vector(type_).is_some());
                let range = self.add(entry, gimli::DW_TAG_subrange_type);
                if let Some(length) = length(types.kind(type_), origin.homes) {
                    self.set(range, gimli::DW_AT_count, length);
                }
                entry
            }
            TypeKind::Function(ref signature) => {
                let entry = derived(self, gimli::DW_TAG_subroutine_type, signature.result);
                for &type_ in &signature.parameters {
                    let parameter = self.add(entry, gimli::DW_TAG_formal_parameter);
                    self.set_type(parameter, type_, Origin { typedef: None, homes: None });
                }
                self.set_arity(entry, signature);
                entry
            }
        })
    }

    /// Comes after the parameters.
    pub fn set_arity(&mut self, function: Entry, signature: &Signature) {
        self.set_flag(function, gimli::DW_AT_prototyped, signature.arity != Arity::Unknown);
        if signature.arity == Arity::Variadic {
            self.add(function, gimli::DW_TAG_unspecified_parameters);
        }
    }

    fn basic(&mut self, type_: Type, encoding: DwAte) -> Entry {
        let (types, names) = (&self.info.types, self.context.names);
        let type_ = types.unqualified(type_);
        self.share(Shared::Basic(type_), gimli::DW_TAG_base_type, |this, entry| {
            this.set_text(entry, gimli::DW_AT_name, spell(types, names, type_));
            this.set(entry, gimli::DW_AT_encoding, AttributeValue::Encoding(encoding));
            this.set_number(entry, gimli::DW_AT_byte_size, types.size(type_));
        })
    }

    pub fn enumeration(&mut self, enumeration: Enumeration) -> Entry {
        let (types, info) = (&self.info.types, &self.info.enumerations[&enumeration]);
        let type_ = types.unqualified(info.declaration.type_);
        self.share(
            Shared::Enumeration(enumeration),
            gimli::DW_TAG_enumeration_type,
            |this, entry| {
                this.describe(entry, Declaration { type_, ..info.declaration }, None);
                this.set_number(entry, gimli::DW_AT_byte_size, types.size(type_));
                for &(name, value) in &info.constants {
                    let constant = this.add(entry, gimli::DW_TAG_enumerator);
                    this.set_name(constant, Some(name));
                    let value = match types.is_signed(type_) {
                        true => AttributeValue::Sdata(value),
                        false => AttributeValue::Udata(value as u64),
                    };
                    this.set(constant, gimli::DW_AT_const_value, value);
                }
            },
        )
    }

    fn record(&mut self, record: Record) -> Entry {
        let types = &self.info.types;
        let layout = types.record(record);
        let tag =
            if layout.is_union { gimli::DW_TAG_union_type } else { gimli::DW_TAG_structure_type };
        self.share(Shared::Record(record), tag, |this, entry| {
            this.set_name(entry, layout.tag);
            this.set_flag(entry, gimli::DW_AT_declaration, !layout.is_complete);
            if layout.is_complete {
                this.set_number(entry, gimli::DW_AT_byte_size, layout.size);
            }
            let fields = layout.fields.iter().map(|&field| types.field(field));
            // A bit-field without a name is only padding.
            for field in fields.filter(|field| field.name.is_some() || field.bits.is_none()) {
                this.member(entry, field);
            }
        })
    }

    fn member(&mut self, record: Entry, field: &FieldLayout) {
        let &FieldLayout { name, declared_at: position, type_, offset, bits, .. } = field;
        let entry = self.add(record, gimli::DW_TAG_member);
        self.describe(entry, Declaration { name, position, type_ }, None);
        let Some(bits) = bits else {
            return self.set_number(entry, gimli::DW_AT_data_member_location, offset);
        };
        let first_bit = 8 * u64::from(offset) + u64::from(bits.shift);
        self.set_number(entry, gimli::DW_AT_data_bit_offset, first_bit);
        self.set_number(entry, gimli::DW_AT_bit_size, bits.width);
    }
}

/// The length of an array or a vector, or how to read it from the frame.
fn length(kind: &TypeKind, homes: Option<&Homes>) -> Option<AttributeValue> {
    match *kind {
        TypeKind::Array { length: Some(length), .. } | TypeKind::Vector(Vector { length, .. }) => {
            Some(AttributeValue::Udata(length.into()))
        }
        TypeKind::VariableArray { length: Some(local), .. } => {
            let mut length = homes?.get(local)?.clone()?;
            length.op_deref();
            Some(AttributeValue::Exprloc(length))
        }
        _ => None,
    }
}
