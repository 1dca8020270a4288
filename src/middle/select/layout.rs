//! What C's types come to in the IR: formats, signedness, alias classes and pieces.

use std::num::NonZeroU16;

use smallvec::SmallVec;

use super::nodes::{Node, Nodes};
use crate::base::ir::{
    Access, AliasClass, Format, Member, Scalar, Signedness, Size, VECTOR_BYTES, ValueType, Width,
};
use crate::base::machine::convention::{self, Class, EIGHTBYTE, EXTENDED_SIZE, Eightbytes};
use crate::base::support::with_stack;
use crate::front::typing::tree::{
    self as typed, BinaryOperator, ExpressionKind, PlaceId, PlaceKind,
};
use crate::front::typing::types::{
    Bits, Field, Floating, Qualifiers, Record, Type, TypeKind, Types, Vector,
};

/// A scalar inside an aggregate.
#[derive(Clone, Copy)]
pub struct Piece {
    pub offset: u32,
    pub access: Access,
}

impl Piece {
    pub fn untyped(offset: u32, format: impl Into<Format>) -> Piece {
        Piece { offset, access: Access::untyped(format) }
    }

    pub fn without_type(self) -> Piece {
        Piece::untyped(self.offset, self.access.format)
    }

    /// A part of the place that `whole` accesses.
    pub fn within(whole: Access, offset: u32, size: Size) -> Piece {
        Piece { offset, access: Access { volatile: whole.volatile, ..Access::untyped(size) } }
    }
}

/// How the values of a type are computed with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Scalar(Format),
    /// A 128-bit integer.
    Wide,
    /// `long double`.
    Extended,
    /// Two parts of this type.
    Complex(Type),
    Aggregate,
}

pub type Pieces = SmallVec<[Piece; MOST_PIECES]>;

/// Aggregates with more scalars than this are moved as plain words.
const MOST_PIECES: usize = 8;

#[derive(Clone, Copy)]
pub struct Layout<'a> {
    pub types: &'a Types,
    pub strict_aliasing: bool,
}

impl Layout<'_> {
    #[inline]
    pub fn form(self, type_: Type) -> Form {
        match *self.types.kind(type_) {
            TypeKind::Bool => Form::Scalar(Size::Byte.into()),
            TypeKind::Integer(integer) if integer.size > 8 => Form::Wide,
            TypeKind::Integer(integer) => Form::Scalar(Size::within(integer.size.into()).into()),
            TypeKind::Floating(Floating::Float) => Form::Scalar(ValueType::F32.into()),
            TypeKind::Floating(Floating::Double) => Form::Scalar(ValueType::F64.into()),
            TypeKind::Floating(Floating::LongDouble) => Form::Extended,
            TypeKind::Complex(part) => Form::Complex(part),
            TypeKind::Vector(_) if self.types.lane(type_).is_some() => Form::Scalar(Format::Vector),
            TypeKind::Record(_) | TypeKind::Vector(_) => Form::Aggregate,
            _ if self.types.element(type_).is_some() => Form::Aggregate,
            _ => Form::Scalar(Size::Quad.into()),
        }
    }

    /// Whether a value of the type fits a register. Any other is represented by its address.
    pub fn is_scalar(self, type_: Type) -> bool {
        matches!(self.form(type_), Form::Scalar(_))
    }

    pub fn is_compound_number(self, type_: Type) -> bool {
        matches!(self.form(type_), Form::Wide | Form::Extended | Form::Complex(_))
    }

    pub fn is_pointer(self, type_: Type) -> bool {
        matches!(self.types.kind(type_), TypeKind::Pointer(_))
    }

    /// That of the value, or of the address that represents it.
    pub fn format(self, type_: Type) -> Format {
        if let Form::Scalar(format) = self.form(type_) { format } else { Size::Quad.into() }
    }

    /// The alignment of an argument on the stack, which an attribute on a typedef does not change.
    pub fn stack_alignment(self, type_: Type) -> u32 {
        match self.form(type_) {
            _ if self.types.as_vector(type_).is_some() => self.types.size(type_).max(EIGHTBYTE),
            Form::Scalar(_) => EIGHTBYTE,
            Form::Wide | Form::Extended => EXTENDED_SIZE,
            Form::Complex(part) => self.stack_alignment(part),
            Form::Aggregate => self
                .types
                .as_record(type_)
                .map_or(EIGHTBYTE, |record| self.types.record(record).alignment),
        }
    }

    /// Room for an intermediate value, in whole eightbytes so that it can be an argument.
    pub fn scratch(self, nodes: &mut Nodes, type_: Type) -> Node {
        let size = self.types.size(type_).next_multiple_of(EIGHTBYTE);
        nodes.scratch(size, self.types.alignment(type_).max(EIGHTBYTE))
    }

    pub fn width(self, type_: Type) -> Width {
        self.format(type_).size().width()
    }

    pub fn signedness(self, type_: Type) -> Signedness {
        match self.types.kind(type_) {
            TypeKind::Integer(integer) if integer.signed => Signedness::Signed,
            _ => Signedness::Unsigned,
        }
    }

    /// An access to a scalar that is known to be, or to be an element of, `field`.
    fn typed_access(self, type_: Type, field: Option<Field>) -> Access {
        let format = self.format(type_);
        let scalar = match format {
            _ if self.is_pointer(type_) => Scalar::Pointer,
            Format::Integer(size) => Scalar::Integer(size),
            Format::Float(precision) => Scalar::Float(precision),
            // A vector is often laid over an array of its elements.
            Format::Vector => {
                return Access {
                    volatile: self.types.is_volatile(type_),
                    ..Access::untyped(format)
                };
            }
        };
        let class = match field {
            _ if !self.strict_aliasing || !self.is_scalar(type_) || self.may_alias(type_) => {
                AliasClass::Any
            }
            Some(field) => AliasClass::Field(scalar, field.raw()),
            None if format.size() == Size::Byte => AliasClass::Any,
            None => AliasClass::Plain(scalar),
        };
        Access { format, class, volatile: self.types.is_volatile(type_), member: None }
    }

    fn may_alias(self, type_: Type) -> bool {
        self.types.qualifiers(type_).contains(Qualifiers::MAY_ALIAS)
    }

    pub fn access(self, function: &typed::Function, place: PlaceId) -> Access {
        let access =
            self.typed_access(function.places[place].type_, self.fields(function, place).next());
        if self.is_in_union(function, place) {
            Access { class: AliasClass::Any, ..access }
        } else {
            Access { member: self.member(function, place), ..access }
        }
    }

    fn member(self, function: &typed::Function, place: PlaceId) -> Option<Member> {
        let PlaceKind::Member(_, field) = function.places[place].kind else { return None };
        let field = self.types.field(field);
        let record = NonZeroU16::new(u16::try_from(field.owner.index() + 1).ok()?)?;
        Some(Member { record, offset: field.offset.try_into().ok()? })
            .filter(|_| self.strict_aliasing)
    }

    /// The members of a union may be read as one another.
    pub fn is_in_union(self, function: &typed::Function, place: PlaceId) -> bool {
        self.fields(function, place)
            .any(|field| self.types.record(self.types.field(field).owner).is_union)
    }

    /// The fields that the place is visibly a part of, from the inside out.
    fn fields(self, function: &typed::Function, place: PlaceId) -> impl Iterator<Item = Field> {
        let whole = move |&part: &PlaceId| match function.places[part].kind {
            PlaceKind::Member(whole, _) | PlaceKind::Part(whole, _) => Some(whole),
            PlaceKind::Dereference(pointer) => self.indexed_array(function, pointer),
            _ => None,
        };
        std::iter::successors(Some(place), whole).filter_map(|part| {
            match function.places[part].kind {
                PlaceKind::Member(_, field) => Some(field),
                _ => None,
            }
        })
    }

    /// The array `a` of a pointer `a + i`.
    fn indexed_array(
        self,
        function: &typed::Function,
        mut pointer: typed::ExpressionId,
    ) -> Option<PlaceId> {
        loop {
            match function.expressions[pointer].kind {
                ExpressionKind::Binary(
                    BinaryOperator::Add | BinaryOperator::Subtract,
                    left,
                    right,
                ) => {
                    pointer = if self.is_pointer(function.expressions[left].type_) {
                        left
                    } else {
                        right
                    };
                }
                ExpressionKind::AddressOf(place) => {
                    let kind = self.types.kind(function.places[place].type_);
                    return matches!(kind, TypeKind::Array { .. }).then_some(place);
                }
                _ => return None,
            }
        }
    }

    /// The scalars of a small aggregate in rising order, without the padding between them.
    pub fn pieces(self, type_: Type) -> Option<Pieces> {
        let mut pieces = Pieces::new();
        let mut pending: SmallVec<[_; MOST_PIECES]> = smallvec::smallvec![(type_, 0, None)];
        while let Some((type_, offset, field)) = pending.pop() {
            match *self.types.kind(type_) {
                TypeKind::Array { element, length } => {
                    let stride = self.types.size(element);
                    let length = length.unwrap_or(0);
                    if length as usize > MOST_PIECES || stride <= 1 {
                        return None;
                    }
                    pending.extend(
                        (0..length).rev().map(|index| (element, offset + index * stride, field)),
                    );
                }
                TypeKind::Record(record) if self.types.record(record).is_union => return None,
                TypeKind::Record(record) => {
                    pending.extend(self.types.record(record).fields.iter().rev().map(|&field| {
                        let layout = self.types.field(field);
                        (layout.type_, offset + layout.offset, Some(field))
                    }));
                }
                _ if field.is_some_and(|field| self.types.field(field).bits.is_some()) => {
                    return None;
                }
                TypeKind::Complex(part) => pending
                    .extend([(part, offset + self.types.size(part), field), (part, offset, field)]),
                _ if !self.is_scalar(type_) => {
                    pieces.extend(words(offset..offset + self.types.size(type_)))
                }
                _ => pieces.push(Piece { offset, access: self.typed_access(type_, field) }),
            }
            if pieces.len() + pending.len() > MOST_PIECES {
                return None;
            }
        }
        Some(pieces)
    }

    pub fn class(self, type_: Type) -> Class {
        match self.form(type_) {
            Form::Complex(Type::LONG_DOUBLE) => Class::Extended(2),
            _ => convention::classify(self.types.size(type_), || self.eightbytes(type_, 0)),
        }
    }

    /// Classifies a member that lies `start` bytes into a small value.
    fn eightbytes(self, type_: Type, start: u32) -> Eightbytes {
        let end = start + self.types.size(type_);
        let row = |element: Type| {
            let offsets = (start..end).step_by(self.types.size(element) as usize);
            Eightbytes::aggregate(offsets.map(|offset| self.eightbytes(element, offset)))
        };
        with_stack(|| match (self.form(type_), self.types.as_record(type_)) {
            _ if start == end => Eightbytes::PADDING,
            _ if self.types.as_vector(type_).is_some() => self.vector_eightbytes(type_, start),
            (Form::Scalar(format), _) => Eightbytes::scalar(start, format),
            (Form::Wide, _) => row(Type::LONG),
            (Form::Extended, _) => Eightbytes::EXTENDED,
            (Form::Complex(part), _) => row(part),
            (_, Some(record)) => self.record_eightbytes(record, start),
            (_, None) => row(self.types.element(type_).expect("it is an array")),
        })
    }

    /// As in gcc, a vector of one floating number is passed in memory, and a tiny one as an integer.
    fn vector_eightbytes(self, type_: Type, start: u32) -> Eightbytes {
        let is_lone_float =
            |vector: Vector| vector.length == 1 && !self.types.is_integer(vector.element);
        let format = match self.types.size(type_) {
            _ if self.types.as_vector(type_).is_some_and(is_lone_float) => {
                return Eightbytes::MEMORY;
            }
            VECTOR_BYTES => Format::Vector,
            EIGHTBYTE => ValueType::F64.into(),
            size => Size::within(size).into(),
        };
        Eightbytes::scalar(start, format)
    }

    /// A bit-field counts as its bytes. In a union, gcc takes it for the smallest integer that holds
    /// it, even if it has no width.
    fn record_eightbytes(self, record: Record, start: u32) -> Eightbytes {
        let record = self.types.record(record);
        let byte = |offset| Eightbytes::scalar(offset, Size::Byte.into());
        let member = |&field: &Field| {
            let field = self.types.field(field);
            let start = start + field.offset;
            match field.bits {
                Some(bits) if record.is_union => {
                    let size = Size::within(byte_count(bits).next_power_of_two());
                    Eightbytes::scalar(start, size.into())
                }
                Some(bits) => Eightbytes::aggregate((start..start + byte_count(bits)).map(byte)),
                None => self.eightbytes(field.type_, start),
            }
        };
        let empty = (record.is_union && record.has_empty_bit_field).then(|| byte(start));
        Eightbytes::aggregate(empty.into_iter().chain(record.fields.iter().map(member)))
    }
}

/// How many bytes hold some of a bit-field.
pub fn byte_count(bits: Bits) -> u32 {
    (u32::from(bits.shift) + u32::from(bits.width)).div_ceil(8)
}

/// Covers a range of bytes with the fewest untyped pieces.
pub fn words(bytes: std::ops::Range<u32>) -> impl Iterator<Item = Piece> {
    Size::covering(bytes).map(|(offset, size)| Piece::untyped(offset, size))
}
