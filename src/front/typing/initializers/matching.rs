//! Matches an initializer against a type: designators, elided braces and strings.

use rustc_hash::FxHashMap;

use super::parts::{Content, Part, Parts};
use super::position::{
    Designated, Level, Target, advance, designate, flexible_offset, is_past_end,
};
use super::storage;
use crate::base::ir::Datum;
use crate::base::source::{Span, Warning};
use crate::base::support::with_stack;
use crate::front::syntax::ast::{self, Initializer, ListItem};
use crate::front::syntax::token::Encoding;
use crate::front::typing::declarators::resolve::type_name;
use crate::front::typing::operations::assignment::{Destination, coerce};
use crate::front::typing::operations::constant::{self, Obstacle};
use crate::front::typing::operations::temporaries::Temporary;
use crate::front::typing::operations::values::{check_value, not_constant};
use crate::front::typing::state::{Checked, Context, Reported, State};
use crate::front::typing::tree::{ExpressionId, ExpressionKind, PlaceKind};
use crate::front::typing::types::{
    Bits, LARGEST_OBJECT, Record, Type, TypeKind, Vector, composite,
};

/// The most parts that ranges may bring an initializer to.
const MOST_PARTS: u64 = 1 << 24;

/// Returns the type, whose length is now known if it is an array, and the parts of the value.
/// All the parts of a static object are [`Content::Known`].
pub fn check(
    cx: &mut Context,
    type_: Type,
    initializer: Initializer,
    is_static: bool,
) -> Checked<(Type, Vec<Part>)> {
    Walk::new(type_, is_static).whole(cx, initializer).map(|(type_, _, parts)| (type_, parts))
}

/// The same for a static variable, which also gets a size: it grows to hold the elements of its
/// flexible array member.
pub fn check_variable(
    cx: &mut Context,
    type_: Type,
    initializer: Initializer,
) -> Checked<(Type, u32, Vec<Part>)> {
    Walk { may_grow: true, ..Walk::new(type_, true) }.whole(cx, initializer)
}

/// A designator's range: so many elements, up to the one that the walk is at.
struct Repetition {
    count: u32,
    stride: u32,
}

struct Walk {
    /// That of the whole object.
    type_: Type,
    is_static: bool,
    may_grow: bool,
    /// The end of the last element of an array without a length.
    extent: u32,
    parts: Parts,
    /// The member that each union holds so far, by the union's offset.
    chosen_members: FxHashMap<(u32, Record), u32>,
    /// These compute the values that ranges repeat, before anything is stored.
    preparations: Vec<ExpressionId>,
}

impl Walk {
    fn new(type_: Type, is_static: bool) -> Walk {
        let (parts, chosen_members, preparations) = Default::default();
        Walk { type_, is_static, may_grow: false, extent: 0, parts, chosen_members, preparations }
    }

    fn whole(
        mut self,
        cx: &mut Context,
        initializer: Initializer,
    ) -> Checked<(Type, u32, Vec<Part>)> {
        let (type_, span) = (self.type_, cx.ast.initializer_span(initializer));
        let open_element = match *cx.types.kind(type_) {
            _ if cx.types.has_variable_size(type_) => {
                return Err(cx.error(span, "a variable-length array cannot have an initializer"));
            }
            TypeKind::Array { element, length: None } => Some(element),
            _ => cx.require_complete(type_, span, "what this initializes").map(|()| None)?,
        };
        let whole = Target { type_, offset: 0, bits: None };
        let length = match initializer {
            Initializer::List(list) => self.list(cx, whole, list)?,
            Initializer::Expression(expression) => self.without_braces(cx, whole, expression)?,
        };
        let type_ = open_element.map_or(type_, |element| cx.types.array_of(element, Some(length)));
        let mut parts = self.parts.finish();
        let first_value = parts.iter_mut().find_map(|part| match &mut part.content {
            Content::Value(value) => Some(value),
            _ => None,
        });
        if let Some(value) = first_value {
            *value = cx.body.sequence(&self.preparations, *value);
        }
        Ok((type_, cx.types.size(type_).max(self.extent), parts))
    }

    /// Initializes a whole object from one expression. Returns the length of an array.
    fn without_braces(
        &mut self,
        cx: &mut Context,
        target: Target,
        written: ast::ExpressionId,
    ) -> Checked<u32> {
        let ast::Expression { ref kind, span } = cx.ast.expressions[written];
        if let Some(text) = string_for(cx, target.type_, written) {
            return self.string(cx, target, text, span);
        } else if cx.types.element(target.type_).is_none() {
            let value = check_value(cx, written)?;
            return self.store(cx, target, value).map(|()| 0);
        } else if let ast::ExpressionKind::Literal(typed, list) = *kind
            && self.is_static
        {
            let types =
                [type_name(cx, typed)?, target.type_].map(|type_| cx.types.unqualified(type_));
            if let Some(type_) = composite(&mut cx.types, types[0], types[1]) {
                self.type_ = type_;
                let length = self.list(cx, Target { type_, ..target }, list)?;
                return Ok(match *cx.types.kind(type_) {
                    TypeKind::Array { length: Some(stated), .. } => stated,
                    _ => length,
                });
            }
        }
        Err(cx.error(
            span,
            format!("{} must be initialized with a list in braces", cx.quote(target.type_)),
        ))
    }

    /// Returns how many elements the list reaches, if it is for an array.
    fn list(&mut self, cx: &mut Context, whole: Target, list: ast::ListId) -> Checked<u32> {
        let items = &cx.ast.lists[list].items;
        if cx.types.as_record(whole.type_).is_some_and(|record| cx.types.record(record).is_damaged)
        {
            return Err(cx.echo());
        }
        if whole.bits.is_none() {
            self.parts.clear(whole.offset, cx.types.size(whole.type_));
        }
        if let [ListItem { designators, value: Initializer::Expression(only) }] = &items[..]
            && designators.is_empty()
            && string_for(cx, whole.type_, *only).is_some()
        {
            return self.without_braces(cx, whole, *only);
        }
        let mut levels = vec![Level::first(cx, whole)];
        let (mut length, mut outcome) = (0, Ok(()));
        for item in items {
            let Some((target, ranges)) = self.locate(cx, &mut levels, item)? else { continue };
            length = length.max(levels[0].index + 1);
            let stored = match ranges.is_empty() {
                true => self.item(cx, &mut levels, target, item.value),
                false => self.repeated_item(cx, &mut levels, target, item.value, &ranges),
            };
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

    fn item(
        &mut self,
        cx: &mut Context,
        levels: &mut Vec<Level>,
        target: Target,
        value: Initializer,
    ) -> Checked<()> {
        let mark = cx.body.mark();
        let stored = match value {
            Initializer::List(inner) => with_stack(|| self.list(cx, target, inner)).map(drop),
            Initializer::Expression(written) => self.expression(cx, levels, target, written),
        };
        if self.is_static {
            cx.body.rewind(mark);
        }
        stored
    }

    /// Checks an item for the last element of its ranges, and copies its parts to the others.
    fn repeated_item(
        &mut self,
        cx: &mut Context,
        levels: &mut Vec<Level>,
        target: Target,
        value: Initializer,
        ranges: &[Repetition],
    ) -> Checked<()> {
        let earlier = std::mem::take(&mut self.parts);
        let stored = self.item(cx, levels, target, value);
        let mut last = std::mem::replace(&mut self.parts, earlier).finish();
        stored?;
        last.iter_mut().for_each(|part| self.compute_once(cx, part));
        let count =
            ranges.iter().fold(1_u64, |count, range| count.saturating_mul(range.count.into()));
        if count.saturating_mul(last.len() as u64 + 1) / 2 + self.parts.list.len() as u64
            > MOST_PARTS
        {
            let message =
                format!("this range passes the limit of {MOST_PARTS} values in an initializer");
            return Err(cx.error(cx.ast.initializer_span(value), message));
        }
        let distances = ranges.iter().fold(vec![0], |outer: Vec<u32>, range| {
            let within = |base| (0..range.count).rev().map(move |back| base + back * range.stride);
            outer.into_iter().flat_map(within).collect()
        });
        let is_whole = target.bits.is_none()
            && (matches!(value, Initializer::List(_))
                || matches!(value, Initializer::Expression(written)
                    if string_for(cx, target.type_, written).is_some()));
        for distance in distances {
            if is_whole {
                self.parts.clear(target.offset - distance, cx.types.size(target.type_));
            }
            last.iter().for_each(|part| {
                self.parts.push(Part { offset: part.offset - distance, ..part.clone() })
            });
        }
        Ok(())
    }

    /// Puts a value that is to be stored several times in a temporary.
    fn compute_once(&mut self, cx: &mut Context, part: &mut Part) {
        if let Content::Value(value) = &mut part.content
            && constant::literal(cx, *value).is_none()
        {
            *value = Temporary::holding(cx, *value, &mut self.preparations).read(cx);
        }
    }

    /// The target of an item: the designated one, or else the next. `None` if the item is to be
    /// skipped, for there is no next.
    fn locate(
        &mut self,
        cx: &mut Context,
        levels: &mut Vec<Level>,
        item: &ListItem,
    ) -> Checked<Option<(Target, Vec<Repetition>)>> {
        let span = cx.ast.initializer_span(item.value);
        let mut ranges = Vec::new();
        if item.designators.is_empty() {
            return Ok(self.current(cx, levels, span)?.map(|target| (target, ranges)));
        }
        let mut target = levels[0].whole;
        levels.clear();
        for designator in &item.designators {
            loop {
                let Designated { index, count, is_reached } =
                    designate(cx, target.type_, designator)?;
                levels.push(Level { whole: target, index });
                target = self.current(cx, levels, span)?.expect("the designator was checked");
                ranges.extend(
                    (count > 1).then(|| Repetition { count, stride: cx.types.size(target.type_) }),
                );
                if is_reached {
                    break;
                }
            }
        }
        Ok(Some((target, ranges)))
    }

    /// What the innermost level points at, unless that is past its end.
    fn current(
        &mut self,
        cx: &mut Context,
        levels: &[Level],
        span: Span,
    ) -> Checked<Option<Target>> {
        let &Level { whole, index } = levels.last().expect("a list has its own level");
        if is_past_end(cx, whole.type_, index) {
            let message = format!("too many values to initialize {}", cx.quote(whole.type_));
            return cx.violation(Warning::ExcessInitializers, span, message).map(|()| None);
        }
        Ok(Some(match *cx.types.kind(whole.type_) {
            TypeKind::Array { element, .. } => {
                let size = cx.types.size(element);
                if u64::from(whole.offset) + (u64::from(index) + 1) * u64::from(size.max(1))
                    > LARGEST_OBJECT
                {
                    return Err(cx.too_large(span));
                }
                self.reach(cx, whole, (index + 1) * size, span)?;
                Target { type_: element, offset: whole.offset + index * size, bits: None }
            }
            TypeKind::Vector(Vector { element, .. }) => Target {
                type_: element,
                offset: whole.offset + index * cx.types.size(element),
                bits: None,
            },
            TypeKind::Record(record) => {
                let layout = cx.types.record(record);
                if layout.is_union
                    && self.chosen_members.insert((whole.offset, record), index) != Some(index)
                {
                    self.parts.clear(whole.offset, layout.size);
                }
                let field = cx.types.field(layout.fields[index as usize]);
                Target { type_: field.type_, offset: whole.offset + field.offset, bits: field.bits }
            }
            _ => whole,
        }))
    }

    /// Notes that so many bytes of an array are initialized. A flexible array member then needs room.
    fn reach(&mut self, cx: &mut Context, array: Target, bytes: u32, span: Span) -> Checked<()> {
        if cx.types.is_complete(array.type_) || array.type_ == self.type_ && array.offset == 0 {
            return Ok(());
        } else if !self.may_grow || flexible_offset(cx, self.type_) != Some(array.offset) {
            let message =
                "only a flexible array member at the end of a static variable can be initialized";
            return Err(cx.error(span, message));
        }
        self.extent = self.extent.max(array.offset + bytes);
        Ok(())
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
        let is_string =
            matches!(kind, ast::ExpressionKind::String(_) | ast::ExpressionKind::WideString(..));
        let value = if is_string { None } else { Some(check_value(cx, written)?) };
        let own_type = value.map(|value| cx.body.type_of(value));
        while !cx.types.is_scalar(target.type_)
            && own_type != Some(cx.types.unqualified(target.type_))
            && !own_type.is_some_and(|own| {
                [own, target.type_].iter().all(|&type_| cx.types.as_vector(type_).is_some())
            })
        {
            if let Some(text) = string_for(cx, target.type_, written) {
                return self.string(cx, target, text, span).map(drop);
            }
            levels.push(Level::first(cx, target));
            let Some(inner) = self.current(cx, levels, span)? else { return Ok(()) };
            target = inner;
        }
        let value = value.map_or_else(|| check_value(cx, written), Ok)?;
        self.store(cx, target, value)
    }

    /// Returns the length of the array.
    fn string(
        &mut self,
        cx: &mut Context,
        target: Target,
        mut text: &[u8],
        span: Span,
    ) -> Checked<u32> {
        let unit = cx.types.element(target.type_).map_or(1, |element| cx.types.size(element));
        let size = match cx.types.is_complete(target.type_) {
            true => cx.types.size(target.type_),
            false => text.len() as u32 + unit,
        };
        if text.len() > size as usize {
            let (count, array) = (text.len() as u32 / unit, cx.quote(target.type_));
            let message = format!("a string of {count} characters does not fit in {array}");
            cx.violation(Warning::ExcessInitializers, span, message)?;
            text = &text[..size as usize];
        }
        self.reach(cx, target, size, span)?;
        self.parts.clear(target.offset, size);
        if !text.is_empty() {
            self.parts.push(Part::known(target.offset, Datum::Bytes(text.into())));
        }
        Ok(size / unit)
    }

    fn store(&mut self, cx: &mut Context, target: Target, value: ExpressionId) -> Checked<()> {
        let value = coerce(cx, value, target.type_, Destination::Initializer)?;
        if self.is_static {
            let known = self.store_constant(cx, target.offset, target.bits, value);
            return known
                .map_err(|why| not_constant(cx, why, "the initializer of a static object"));
        }
        let Target { type_, offset, bits } = target;
        self.parts.push(Part {
            offset,
            size: cx.types.size(type_),
            bits,
            content: Content::Value(value),
        });
        Ok(())
    }

    /// As in gcc and clang, a record may be a copy of a compound literal or of a `const` variable.
    fn store_constant(
        &mut self,
        cx: &Context,
        offset: u32,
        bits: Option<Bits>,
        value: ExpressionId,
    ) -> Result<(), Obstacle> {
        let (type_, variable) =
            (cx.body.type_of(value), Obstacle::Variable(cx.body.span_of(value)));
        let size = cx.types.size(type_);
        if cx.types.is_scalar(type_) {
            let datum =
                storage::datum(constant::initial_value(cx, value)?, size, bits).ok_or(variable)?;
            self.parts.push(Part { offset, size, bits, content: Content::Known(datum) });
            return Ok(());
        }
        self.parts.clear(offset, size);
        let place = match cx.body.expressions[value].kind {
            ExpressionKind::Read(place) => place,
            ExpressionKind::Reinterpret(vector) => {
                return with_stack(|| self.store_constant(cx, offset, None, vector));
            }
            ExpressionKind::Lanes(ref lanes) => {
                let mut placed = (offset..).step_by(size as usize / lanes.len()).zip(lanes);
                return placed
                    .try_for_each(|(offset, &lane)| self.store_constant(cx, offset, None, lane));
            }
            _ => return Err(variable),
        };
        match cx.body.places[place].kind {
            PlaceKind::Literal(ref literal) => literal.parts.iter().try_for_each(|part| {
                with_stack(|| self.store_constant(cx, offset + part.offset, part.bits, part.value))
            }),
            PlaceKind::Static(symbol) => {
                let (entity, entry) = (&cx.globals.entities[symbol], &cx.globals.symbols[symbol]);
                let is_constant = entity.name.is_none()
                    || cx.types.is_const(entity.type_) && !entry.placement.is_weak;
                let object = entry
                    .object()
                    .filter(|_| is_constant && entity.state == State::Defined)
                    .ok_or(variable)?;
                for piece in object.pieces.iter().filter(|piece| piece.offset < size) {
                    let datum = match &piece.datum {
                        Datum::Bytes(bytes) => Datum::Bytes(
                            bytes.iter().copied().take((size - piece.offset) as usize).collect(),
                        ),
                        datum => datum.clone(),
                    };
                    self.parts.push(Part::known(offset + piece.offset, datum));
                }
                Ok(())
            }
            _ => Err(variable),
        }
    }
}

/// The bytes of the string, if that is what is written and `type_` is an array of its characters.
fn string_for<'a>(cx: &Context<'a>, type_: Type, written: ast::ExpressionId) -> Option<&'a [u8]> {
    let (literal, encoding) = match cx.ast.expressions[written].kind {
        ast::ExpressionKind::String(literal) => (literal, Encoding::Plain),
        ast::ExpressionKind::WideString(literal, encoding) => (literal, encoding),
        _ => return None,
    };
    let element = cx.types.as_integer(cx.types.element(type_)?)?;
    (usize::from(element.size) == encoding.unit_size()).then(|| cx.names.string(literal))
}
