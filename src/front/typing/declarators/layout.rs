//! Lays out the members of a struct or a union, as the System V ABI does, and as gcc does where
//! `packed`, `aligned` and `#pragma pack` depart from it.

use super::attributes::Attributes;
use crate::base::source::{Diagnostic, Name, Span};
use crate::front::typing::state::{Checked, Context};
use crate::front::typing::types::{Bits, FieldLayout, LARGEST_OBJECT, Record, Type, TypeKind};

pub struct Member {
    /// `None` for an anonymous struct or union, and for a bit-field that is only padding.
    pub name: Option<Name>,
    pub type_: Type,
    pub bit_width: Option<u8>,
    /// What `_Alignas` or `aligned` asks for, or zero.
    pub requested_alignment: u32,
    pub is_packed: bool,
    pub span: Span,
}

pub struct Layout {
    record: Record,
    is_packed: bool,
    /// The most that `#pragma pack` lets a member be aligned to.
    packing: Option<u32>,
    /// In bits.
    end: u64,
    alignment: u32,
    flexible_member: Option<Span>,
}

impl Layout {
    pub fn new(record: Record, attributes: &Attributes, packing: Option<u32>) -> Layout {
        let (is_packed, alignment) = (attributes.is_packed, attributes.alignment.max(1));
        Layout { record, is_packed, packing, end: 0, alignment, flexible_member: None }
    }

    pub fn add(&mut self, cx: &mut Context, member: Member) {
        let added = self.admit(cx, &member).and_then(|()| self.place(cx, &member));
        match added {
            Ok(_) if member.bit_width == Some(0) => {
                cx.types.record_mut(self.record).has_empty_bit_field = true
            }
            Ok((start, alignment)) => self.add_field(cx, &member, start, alignment),
            Err(_) => cx.types.record_mut(self.record).is_damaged = true,
        }
    }

    /// Requires a type that a member can have here.
    fn admit(&mut self, cx: &mut Context, &Member { type_, span, .. }: &Member) -> Checked<()> {
        if let Some(flexible) = self.flexible_member.take() {
            cx.error(flexible, "only the last member can be an array without a length");
        }
        let owner = cx.types.record(self.record);
        if cx.types.is_variably_modified(type_) {
            let error = Diagnostic::error(span, "a member of variable length is not supported");
            Err(cx.report(error.with_help("keep a pointer to the elements in the struct")))
        } else if !matches!(cx.types.kind(type_), TypeKind::Array { length: None, .. }) {
            cx.require_complete(type_, span, "this member")
        } else if owner.is_union || owner.fields.is_empty() && !owner.is_damaged {
            Err(cx.error(span, "an array without a length must follow another member of a struct"))
        } else {
            self.flexible_member = Some(span);
            Ok(())
        }
    }

    /// Makes room for the member, and returns its first bit and its alignment.
    fn place(&mut self, cx: &mut Context, member: &Member) -> Checked<(u64, u32)> {
        let (size, natural) = (cx.types.size(member.type_), cx.types.alignment(member.type_));
        let is_packed = self.is_packed || member.is_packed;
        let limited = |alignment: u32| alignment.min(self.packing.unwrap_or(u32::MAX));
        let requested = limited(member.requested_alignment);
        let free = if cx.types.record(self.record).is_union { 0 } else { self.end };
        let (start, alignment) = match member.bit_width {
            None => {
                let alignment = requested.max(if is_packed { 1 } else { limited(natural) });
                (round_up(free, alignment), alignment)
            }
            // It ends the current unit, however the record is packed.
            Some(0) => (round_up(free, natural.max(member.requested_alignment)), 1),
            Some(width) => {
                // gcc takes a field that is a whole, aligned integer for an ordinary member.
                let bytes = u32::from(width / 8);
                let is_whole = matches!(width, 8 | 16 | 32 | 64) && round_up(free, bytes) == free;
                let mut start = round_up(free, requested);
                let is_loose = is_whole || is_packed || self.packing.is_some();
                if !is_loose && straddles(start, width, size, natural) {
                    start = round_up(start, natural);
                }
                let natural = if is_whole && !is_packed { natural.max(bytes) } else { natural };
                let own = if is_packed && self.packing.is_none() { 1 } else { limited(natural) };
                (start, if member.name.is_some() { own.max(requested) } else { 1 })
            }
        };
        let end = self.end.max(start + member.bit_width.map_or(8 * u64::from(size), u64::from));
        self.alignment = self.alignment.max(alignment);
        if round_up(end, self.alignment) / 8 > LARGEST_OBJECT {
            return Err(cx.too_large(member.span));
        }
        self.end = end;
        Ok((start, alignment))
    }

    fn add_field(&self, cx: &mut Context, member: &Member, start: u64, alignment: u32) {
        let Member { name, type_, span, .. } = *member;
        cx.types.record_mut(self.record).has_const_member |= cx.types.holds_const(type_);
        cx.types.record_mut(self.record).has_volatile_member |= cx.types.holds_volatile(type_);
        let field = cx.types.add_field(FieldLayout {
            name,
            declared_at: span.start,
            owner: self.record,
            position: cx.types.record(self.record).fields.len() as u32,
            type_,
            alignment,
            offset: (start / 8) as u32,
            bits: member.bit_width.map(|width| Bits { shift: (start % 8) as u8, width }),
        });
        let anonymous = cx.types.as_record(type_).filter(|_| name.is_none());
        let inherited = anonymous.map(|record| cx.types.member_names(record)).unwrap_or_default();
        for name in name.into_iter().chain(inherited) {
            if !cx.types.name_field(name, field) {
                cx.error(span, format!("there is already a member `{}`", cx.spelling(name)));
            }
        }
    }

    pub fn finish(self, cx: &mut Context) {
        let layout = cx.types.record_mut(self.record);
        layout.size = (round_up(self.end, self.alignment) / 8).min(LARGEST_OBJECT) as u32;
        layout.alignment = self.alignment;
        layout.is_complete = true;
    }
}

/// The first bit from `bit` on that has this alignment in bytes. Any bit has the alignment zero.
fn round_up(bit: u64, alignment: u32) -> u64 {
    bit.next_multiple_of((8 * u64::from(alignment)).max(1))
}

/// Whether a bit-field would reach into more aligned units than an object of its type does.
fn straddles(start: u64, width: u8, size: u32, alignment: u32) -> bool {
    let unit = 8 * u64::from(alignment);
    (start % unit + u64::from(width)).div_ceil(unit) > u64::from(size / alignment)
}
