//! What C's types come to on the machine: widths, signedness, alias classes and pieces.

use std::num::NonZeroU16;

use smallvec::SmallVec;

use crate::base::ir::{Access, AliasClass, Member, Scalar, Signedness, Size, Width};
use crate::front::typing::tree::{
    self as typed, BinaryOperator, ExpressionKind, PlaceId, PlaceKind,
};
use crate::front::typing::types::{Field, Type, TypeKind, Types};

/// A scalar inside an aggregate.
#[derive(Clone, Copy)]
pub struct Piece {
    pub offset: u32,
    pub access: Access,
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
    pub fn is_aggregate(self, type_: Type) -> bool {
        matches!(self.types.kind(type_), TypeKind::Array { .. } | TypeKind::Record(_))
    }

    pub fn is_pointer(self, type_: Type) -> bool {
        matches!(self.types.kind(type_), TypeKind::Pointer(_))
    }

    pub fn is_void(self, type_: Type) -> bool {
        matches!(self.types.kind(type_), TypeKind::Void)
    }

    /// An aggregate is represented by its address.
    pub fn size(self, type_: Type) -> Size {
        match self.types.kind(type_) {
            TypeKind::Bool => Size::Byte,
            TypeKind::Integer(integer) => Size::within(integer.size.into()),
            _ => Size::Quad,
        }
    }

    pub fn width(self, type_: Type) -> Width {
        self.size(type_).width()
    }

    pub fn signedness(self, type_: Type) -> Signedness {
        match self.types.kind(type_) {
            TypeKind::Integer(integer) if integer.signed => Signedness::Signed,
            _ => Signedness::Unsigned,
        }
    }

    /// An access to a scalar that is known to be, or to be an element of, `field`.
    fn typed_access(self, type_: Type, field: Option<Field>) -> Access {
        let size = self.size(type_);
        let scalar = if self.is_pointer(type_) { Scalar::Pointer } else { Scalar::Integer(size) };
        let class = match field {
            _ if !self.strict_aliasing => AliasClass::Any,
            Some(field) => AliasClass::Field(scalar, field.raw()),
            None if size == Size::Byte => AliasClass::Any,
            None => AliasClass::Plain(scalar),
        };
        Access { format: size.into(), class, volatile: self.types.is_volatile(type_), member: None }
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
            PlaceKind::Member(record, _) => Some(record),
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
                _ => pieces.push(Piece { offset, access: self.typed_access(type_, field) }),
            }
            if pieces.len() + pending.len() > MOST_PIECES {
                return None;
            }
        }
        Some(pieces)
    }
}

/// Covers a range of bytes with the fewest untyped pieces.
pub fn words(mut bytes: std::ops::Range<u32>) -> impl Iterator<Item = Piece> {
    std::iter::from_fn(move || {
        let size = (!bytes.is_empty()).then(|| Size::within(bytes.end - bytes.start))?;
        let offset = bytes.start;
        bytes.start += size.bytes();
        Some(Piece { offset, access: Access::untyped(size) })
    })
}
