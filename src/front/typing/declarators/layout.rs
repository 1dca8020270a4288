//! Lays out the members of a struct or a union, as the System V ABI does.

use crate::base::source::{Name, Span};
use crate::front::typing::state::{Checked, Context};
use crate::front::typing::types::{FieldLayout, LARGEST_OBJECT, Record, Type, TypeKind};

pub struct Member {
    /// `None` for an anonymous struct or union.
    pub name: Option<Name>,
    pub type_: Type,
    pub alignment: u32,
    pub span: Span,
}

pub struct Layout {
    record: Record,
    end: u64,
    alignment: u32,
    flexible_member: Option<Span>,
}

impl Layout {
    pub fn new(record: Record) -> Layout {
        Layout { record, end: 0, alignment: 1, flexible_member: None }
    }

    pub fn add(&mut self, cx: &mut Context, member: Member) {
        if self.place(cx, member).is_err() {
            cx.types.record_mut(self.record).is_damaged = true;
        }
    }

    fn place(
        &mut self,
        cx: &mut Context,
        Member { name, type_, alignment, span }: Member,
    ) -> Checked<()> {
        if let Some(flexible) = self.flexible_member.take() {
            cx.error(flexible, "only the last member can be an array without a length");
        }
        let owner = cx.types.record(self.record);
        let (is_union, position) = (owner.is_union, owner.fields.len() as u32);
        if !matches!(cx.types.kind(type_), TypeKind::Array { length: None, .. }) {
            cx.require_complete(type_, span, "this member")?;
        } else if is_union || position == 0 && !owner.is_damaged {
            return Err(
                cx.error(span, "an array without a length must follow another member of a struct")
            );
        } else {
            self.flexible_member = Some(span);
        }
        let offset = if is_union { 0 } else { self.end.next_multiple_of(alignment.into()) };
        let end = self.end.max(offset + u64::from(cx.types.size(type_)));
        self.alignment = self.alignment.max(alignment);
        if end.next_multiple_of(self.alignment.into()) > LARGEST_OBJECT {
            return Err(cx.too_large(span));
        }
        self.end = end;
        cx.types.record_mut(self.record).has_const_member |= cx.types.holds_const(type_);
        cx.types.record_mut(self.record).has_volatile_member |= cx.types.holds_volatile(type_);

        let field = cx.types.add_field(FieldLayout {
            bits: None,
            name,
            owner: self.record,
            position,
            type_,
            offset: offset as u32,
        });
        let anonymous = cx.types.as_record(type_).filter(|_| name.is_none());
        let inherited = anonymous.map(|record| cx.types.member_names(record)).unwrap_or_default();
        for name in name.into_iter().chain(inherited) {
            if !cx.types.name_field(name, field) {
                cx.error(span, format!("there is already a member `{}`", cx.spelling(name)));
            }
        }
        Ok(())
    }

    pub fn finish(self, cx: &mut Context) {
        let layout = cx.types.record_mut(self.record);
        layout.size = self.end.next_multiple_of(self.alignment.into()).min(LARGEST_OBJECT) as u32;
        layout.alignment = self.alignment;
        layout.is_complete = true;
    }
}
