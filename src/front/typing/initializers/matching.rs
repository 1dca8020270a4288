//! Matches an initializer against a type: designators, elided braces and strings.

use rustc_hash::FxHashMap;

use super::parts::{Content, Part, Parts};
use crate::base::ir::Datum;
use crate::base::source::{Span, StringLiteral};
use crate::base::support::with_stack;
use crate::front::syntax::ast::{self, Designator, Initializer, ListItem};
use crate::front::typing::operations::assignment::{Destination, coerce};
use crate::front::typing::operations::values::{check_constant, check_value, not_constant};
use crate::front::typing::operations::{constant, places};
use crate::front::typing::state::{Checked, Context, Reported};
use crate::front::typing::tree::{ExpressionId, ExpressionKind, PlaceKind};
use crate::front::typing::types::{LARGEST_OBJECT, Record, Type, TypeKind};

/// Returns the type, whose length is now known if it is an array, and the parts of the value.
/// All the parts of a static object are [`Content::Known`].
pub fn check(
    cx: &mut Context,
    type_: Type,
    initializer: Initializer,
    is_static: bool,
) -> Checked<(Type, Vec<Part>)> {
    let span = cx.ast.initializer_span(initializer);
    let open_element = match *cx.types.kind(type_) {
        TypeKind::Array { element, length: None } => Some(element),
        _ => cx.require_complete(type_, span, "what this initializes").map(|()| None)?,
    };
    let mut walk =
        Walk { is_static, parts: Parts::default(), chosen_members: FxHashMap::default() };
    let whole = Target { type_, offset: 0 };
    let length = match initializer {
        Initializer::List(list) => walk.list(cx, whole, list)?,
        Initializer::Expression(expression) => walk.without_braces(cx, whole, expression)?,
    };
    let type_ = open_element.map_or(type_, |element| cx.types.array_of(element, Some(length)));
    Ok((type_, walk.parts.finish()))
}

/// A part of the object that is being initialized.
#[derive(Clone, Copy)]
struct Target {
    type_: Type,
    offset: u32,
}

/// A position within an array or a record. A list keeps one for its own object, and one more
/// for each level that it has entered without braces.
struct Level {
    whole: Target,
    index: u32,
}

struct Walk {
    is_static: bool,
    parts: Parts,
    /// The member that each union holds so far, by the union's offset.
    chosen_members: FxHashMap<(u32, Record), u32>,
}

impl Walk {
    /// Initializes a whole object from one expression. Returns the length of a string.
    fn without_braces(
        &mut self,
        cx: &mut Context,
        target: Target,
        written: ast::ExpressionId,
    ) -> Checked<u32> {
        let span = cx.ast.expressions[written].span;
        if let Some(literal) = string_for(cx, target.type_, written) {
            return self.string(cx, target, literal, span);
        } else if cx.types.element(target.type_).is_some() {
            return Err(cx.error(
                span,
                format!("{} must be initialized with a list in braces", cx.quote(target.type_)),
            ));
        }
        let value = check_value(cx, written)?;
        self.store(cx, target, value).map(|()| 0)
    }

    /// Returns how many elements the list reaches, if it is for an array.
    fn list(&mut self, cx: &mut Context, whole: Target, list: ast::ListId) -> Checked<u32> {
        let items = &cx.ast.lists[list].items;
        if cx.types.as_record(whole.type_).is_some_and(|record| cx.types.record(record).is_damaged)
        {
            return Err(cx.echo());
        }
        self.parts.clear(whole.offset, cx.types.size(whole.type_));
        if let [ListItem { designators, value: Initializer::Expression(only) }] = &items[..]
            && designators.is_empty()
            && string_for(cx, whole.type_, *only).is_some()
        {
            return self.without_braces(cx, whole, *only);
        }
        let mut levels = vec![Level { whole, index: 0 }];
        let (mut length, mut outcome) = (0, Ok(()));
        for item in items {
            let target = self.locate(cx, &mut levels, item)?;
            length = length.max(levels[0].index + 1);
            let mark = cx.body.mark();
            let stored = match item.value {
                Initializer::List(inner) => with_stack(|| self.list(cx, target, inner)).map(drop),
                Initializer::Expression(written) => {
                    self.expression(cx, &mut levels, target, written)
                }
            };
            if self.is_static {
                cx.body.rewind(mark);
            }
            // After an error, there is no telling how much of an aggregate the item was meant for.
            if stored.is_err()
                && matches!(item.value, Initializer::Expression(_))
                && !cx.types.is_scalar(target.type_)
            {
                return Err(Reported);
            }
            outcome = outcome.and(stored);
            advance(cx, &mut levels);
        }
        outcome.map(|()| length)
    }

    /// The target of an item: the designated one, or else the next.
    fn locate(
        &mut self,
        cx: &mut Context,
        levels: &mut Vec<Level>,
        item: &ListItem,
    ) -> Checked<Target> {
        let span = cx.ast.initializer_span(item.value);
        if item.designators.is_empty() {
            return self.current(cx, levels, span);
        }
        let mut target = levels[0].whole;
        levels.clear();
        for designator in &item.designators {
            loop {
                let (index, is_reached) = designate(cx, target.type_, designator)?;
                levels.push(Level { whole: target, index });
                target = self.current(cx, levels, span)?;
                if is_reached {
                    break;
                }
            }
        }
        Ok(target)
    }

    /// What the innermost level points at.
    fn current(&mut self, cx: &mut Context, levels: &[Level], span: Span) -> Checked<Target> {
        let &Level { whole, index } = levels.last().expect("a list has its own level");
        if is_past_end(cx, whole.type_, index) {
            return Err(
                cx.error(span, format!("too many values to initialize {}", cx.quote(whole.type_)))
            );
        }
        match *cx.types.kind(whole.type_) {
            TypeKind::Array { element, .. } => {
                let size = cx.types.size(element);
                if u64::from(whole.offset) + (u64::from(index) + 1) * u64::from(size.max(1))
                    > LARGEST_OBJECT
                {
                    return Err(cx.too_large(span));
                }
                Ok(Target { type_: element, offset: whole.offset + index * size })
            }
            TypeKind::Record(record) => {
                let layout = cx.types.record(record);
                if layout.is_union
                    && self.chosen_members.insert((whole.offset, record), index) != Some(index)
                {
                    self.parts.clear(whole.offset, layout.size);
                }
                let field = cx.types.field(layout.fields[index as usize]);
                let target = Target { type_: field.type_, offset: whole.offset + field.offset };
                match cx.types.is_complete(target.type_) {
                    true => Ok(target),
                    false => Err(cx.unsupported(span, "initializing a flexible array member is")),
                }
            }
            _ => Ok(whole),
        }
    }

    /// Gives an expression to the first part of `target` that can take it.
    fn expression(
        &mut self,
        cx: &mut Context,
        levels: &mut Vec<Level>,
        mut target: Target,
        written: ast::ExpressionId,
    ) -> Checked<()> {
        let ast::Expression { ref kind, span } = cx.ast.expressions[written];
        let is_string = matches!(kind, ast::ExpressionKind::String(_));
        let value = if is_string { None } else { Some(check_value(cx, written)?) };
        let own_type = value.map(|value| cx.body.type_of(value));
        while !cx.types.is_scalar(target.type_)
            && own_type != Some(cx.types.unqualified(target.type_))
        {
            if let Some(literal) = string_for(cx, target.type_, written) {
                return self.string(cx, target, literal, span).map(drop);
            }
            levels.push(Level { whole: target, index: 0 });
            target = self.current(cx, levels, span)?;
        }
        let value = value.map_or_else(|| check_value(cx, written), Ok)?;
        self.store(cx, target, value)
    }

    fn string(
        &mut self,
        cx: &mut Context,
        target: Target,
        literal: StringLiteral,
        span: Span,
    ) -> Checked<u32> {
        let text = cx.names.string(literal);
        let length = match cx.types.is_complete(target.type_) {
            true => cx.types.size(target.type_),
            false => text.len() as u32 + 1,
        };
        if text.len() > length as usize {
            let message = format!(
                "a string of {} characters does not fit in {}",
                text.len(),
                cx.quote(target.type_)
            );
            return Err(cx.error(span, message));
        }
        self.parts.clear(target.offset, length);
        if !text.is_empty() {
            self.parts.push_known(target.offset, Datum::Bytes(text.into()));
        }
        Ok(length)
    }

    fn store(&mut self, cx: &mut Context, target: Target, value: ExpressionId) -> Checked<()> {
        let value = coerce(cx, value, target.type_, Destination::Initializer)?;
        let size = cx.types.size(target.type_);
        if !self.is_static {
            self.parts.push(target.offset, size, Content::Value(value));
        } else if cx.types.is_scalar(target.type_) || self.copy_literal(cx, target, value).is_none()
        {
            let subject = "the initializer of a static object";
            let constant =
                constant::initial_value(cx, value).map_err(|why| not_constant(cx, why, subject))?;
            self.parts.push_known(target.offset, constant.datum(size));
        }
        Ok(())
    }

    /// As in gcc and clang, a static record may be a copy of a compound literal.
    fn copy_literal(&mut self, cx: &Context, target: Target, value: ExpressionId) -> Option<()> {
        let ExpressionKind::Read(place) = cx.body.expressions[value].kind else { return None };
        let PlaceKind::Static(symbol) = cx.body.places[place].kind else { return None };
        let literal = cx.globals.symbols[symbol]
            .object()
            .filter(|_| cx.globals.entities[symbol].name.is_none())?;
        self.parts.clear(target.offset, cx.types.size(target.type_));
        for piece in &literal.pieces {
            self.parts.push_known(target.offset + piece.offset, piece.datum.clone());
        }
        Some(())
    }
}

/// The string, if that is what is written and `type_` is an array of characters.
fn string_for(cx: &Context, type_: Type, written: ast::ExpressionId) -> Option<StringLiteral> {
    let ast::ExpressionKind::String(literal) = cx.ast.expressions[written].kind else {
        return None;
    };
    (cx.types.as_integer(cx.types.element(type_)?)?.size == 1).then_some(literal)
}

fn is_past_end(cx: &Context, whole: Type, index: u32) -> bool {
    match *cx.types.kind(whole) {
        TypeKind::Array { length, .. } => length.is_some_and(|length| index >= length),
        TypeKind::Record(record) => index as usize >= cx.types.record(record).fields.len(),
        _ => index > 0,
    }
}

/// Steps to the next part, out of any levels that are full.
fn advance(cx: &Context, levels: &mut Vec<Level>) {
    while let [outer @ .., level] = &mut levels[..] {
        let record = cx.types.as_record(level.whole.type_).map(|record| cx.types.record(record));
        level.index = match record {
            Some(union) if union.is_union => union.fields.len() as u32,
            _ => level.index + 1,
        };
        if outer.is_empty() || !is_past_end(cx, level.whole.type_, level.index) {
            return;
        }
        levels.pop();
    }
}

/// The index within `whole` that a designator leads to, and whether that is its end: a member may
/// lie within an anonymous one.
fn designate(cx: &mut Context, whole: Type, designator: &Designator) -> Checked<(u32, bool)> {
    match *designator {
        Designator::Member(member) if cx.types.as_record(whole).is_some() => {
            let field = places::field_towards(cx, whole, member)?;
            let field = cx.types.field(field);
            Ok((field.position, field.name.is_some()))
        }
        Designator::Member(member) => {
            Err(cx.error(member.span, format!("{} has no members", cx.quote(whole))))
        }
        Designator::Range(..) => todo!("syntax"),
        Designator::Index(written) => {
            let span = cx.ast.expressions[written].span;
            let index = check_constant(cx, written, "the index in a designator")?;
            match u32::try_from(index) {
                _ if cx.types.element(whole).is_none() => {
                    Err(cx.error(span, format!("{} is not an array", cx.quote(whole))))
                }
                Ok(index) if !is_past_end(cx, whole, index) => Ok((index, true)),
                _ => {
                    Err(cx.error(span, format!("the index {index} is outside {}", cx.quote(whole))))
                }
            }
        }
    }
}
