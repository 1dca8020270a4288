//! Parses operations, addresses and accesses to memory.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::cursor::{Cursor, is_in_name};
use super::syntax::{Value, ValueKind};
use super::{Parsed, mistake};
use crate::base::ir::{
    Access, Address, Base, Condition, Format, Index, Load, Operation, Scale, Signedness, Size,
    Test, ValueType, VectorOperation, Width,
};
use crate::base::machine::{self, Addressing, vectors};
use crate::base::source::{Diagnostic, Span, nearest};
use crate::base::vocabulary::{
    SIZES, Spelled, TYPES, is_infix, memory_name, operator_name, operators, tells_type,
};

/// With the type of the result, if the text tells it.
type Typed<T> = (Operation<T>, Option<ValueType>);

static PREFIXES: LazyLock<FxHashMap<String, Typed<()>>> = LazyLock::new(|| by_name(false));
static INFIXES: LazyLock<FxHashMap<String, Typed<()>>> = LazyLock::new(|| by_name(true));
const LONGEST_INFIX: usize = 16;

fn by_name(wants_infix: bool) -> FxHashMap<String, Typed<()>> {
    let is_wanted = |(operation, _): &(Operation<()>, Width)| {
        is_infix(operation) == wants_infix && machine_has(operation)
    };
    let entry = |(operation, width)| {
        let type_ = tells_type(&operation).then(|| operation.result_type(width));
        (operator_name(operation, width), (operation, type_))
    };
    operators().into_iter().filter(is_wanted).map(entry).collect()
}

fn machine_has(operation: &Operation<()>) -> bool {
    match *operation {
        Operation::Vector(VectorOperation::Binary(operator, lane, ..)) => {
            vectors::has_operator(operator, lane, true)
        }
        Operation::Vector(VectorOperation::Shift(shift, size, ..)) => {
            vectors::has_shift(shift, size)
        }
        _ => true,
    }
}

pub fn operation<'a>(cursor: &mut Cursor<'a>) -> Parsed<Typed<Value<'a>>> {
    let start = *cursor;
    let first = cursor.value()?;
    if let Some(operator) = cursor.attempt(infix) {
        return Ok((with_operands(operator.0, [first, cursor.value()?]), operator.1));
    }
    match first.kind {
        _ if cursor.is_at_line_end() => Ok((Operation::Copy(first), None)),
        ValueKind::Pseudo(_) if cursor.rest.starts_with([':', '[']) || cursor.starts_value() => {
            *cursor = start;
            prefixed(cursor)
        }
        _ => cursor.expected("an operator and its second operand"),
    }
}

/// The longest operator that an operand follows. In `trunc -1`, the minus is the number's sign.
fn infix(cursor: &mut Cursor) -> Option<Typed<()>> {
    if cursor.starts_number() && !cursor.is_joined() {
        return None;
    }
    (1..=LONGEST_INFIX).rev().find_map(|length| {
        cursor.attempt(|cursor| {
            let (name, after) = cursor.rest.split_at_checked(length)?;
            let &operator = INFIXES.get(name)?;
            let splits_word = name.ends_with(is_in_name) && after.starts_with(is_in_name);
            cursor.take(length);
            (!splits_word && cursor.starts_value()).then_some(operator)
        })
    })
}

fn with_operands<'a>(operation: Operation<()>, operands: [Value<'a>; 2]) -> Operation<Value<'a>> {
    let mut operands = operands.into_iter();
    operation.map(|()| operands.next().expect("an infix operator has two operands"))
}

/// A name, and then its operands.
fn prefixed<'a>(cursor: &mut Cursor<'a>) -> Parsed<Typed<Value<'a>>> {
    let start = *cursor;
    let mut name = cursor.word("an operator")?.text.to_owned();
    name.extend(cursor.suffix().into_iter().flat_map(|suffix| [":", suffix.text]));
    let span = cursor.since(start);
    match &*name {
        "lea" => return Ok((Operation::Address(address(cursor)?), Some(ValueType::I64))),
        "lea:32" => return Ok((Operation::Address(address(cursor)?), Some(ValueType::I32))),
        "select" => return Ok((select(cursor)?, None)),
        _ => {}
    }
    let Some(&(mut operation, type_)) = PREFIXES.get(&name) else {
        let near = nearest(&name, PREFIXES.keys().map(String::as_str).chain(["lea", "select"]));
        let error = Diagnostic::error(span, format!("there is no operator `{name}`"));
        return Err(error.with_suggestion(near).into());
    };
    if let Operation::Vector(vector) = &mut operation {
        pattern(cursor, vector)?;
    }
    let mut operands = cursor.list(Cursor::value)?.into_iter();
    let mut wanted = 0;
    operation.for_each(|()| wanted += 1);
    if operands.len() != wanted {
        let count = if wanted == 1 { "one operand" } else { "two operands" };
        return mistake(span, format!("`{name}` takes {count}"));
    }
    Ok((operation.map(|()| operands.next().expect("they have been counted")), type_))
}

fn pattern(cursor: &mut Cursor, operation: &mut VectorOperation<()>) -> Parsed<()> {
    use VectorOperation::{Permute, ShiftBytes, Shuffle};
    match operation {
        ShiftBytes(count, _) => {
            *count = cursor.expect("[").and_then(|()| cursor.integer_in(-i8::MAX..=i8::MAX))?
        }
        Permute(_, pattern, _) | Shuffle(_, pattern, ..) => {
            *pattern = cursor.expect("[").and_then(|()| cursor.integer_in(0..=u8::MAX))?
        }
        _ => return Ok(()),
    }
    cursor.expect("]")
}

fn select<'a>(cursor: &mut Cursor<'a>) -> Parsed<Operation<Value<'a>>> {
    let test = test(cursor)?;
    let mut next = || cursor.expect(",").and_then(|()| cursor.value());
    Ok(Operation::Select(test, next()?, next()?))
}

/// A comparison of integers. A value by itself is compared with zero.
pub fn test<'a>(cursor: &mut Cursor<'a>) -> Parsed<Test<Value<'a>>> {
    let (left, start) = (cursor.value()?, *cursor);
    match cursor.attempt(infix) {
        Some((Operation::Test(Test { condition, width, .. }), _)) => {
            Ok(Test { condition, width, left, right: cursor.value()? })
        }
        Some(_) => mistake(cursor.since(start), "only a comparison of integers can stand here"),
        None => {
            let right = Value { kind: ValueKind::Integer(0), ..left };
            Ok(Test { condition: Condition::NotEqual, width: Width::W64, left, right })
        }
    }
}

/// `[base + index*scale + offset]`, with the terms after the base in any order.
pub fn address<'a>(cursor: &mut Cursor<'a>) -> Parsed<Address<Value<'a>>> {
    cursor.expect("[")?;
    let mut address = Address::at(cursor.value()?);
    while !cursor.eat("]") {
        let is_subtracted = cursor.eat("-");
        if !is_subtracted && !cursor.eat("+") {
            return cursor.expected("`+`, `-` or `]`");
        }
        let Index { mut value, scale } = term(cursor)?;
        if let (ValueKind::Integer(number), Scale::ONE) = (&mut value.kind, scale) {
            *number = if is_subtracted { number.wrapping_neg() } else { *number };
            if let Some(displaced) = address.displaced(*number) {
                address = displaced;
                continue;
            }
        } else if is_subtracted {
            return mistake(value.span, "an index can only be added");
        }
        if address.index.replace(Index { value, scale }).is_some() {
            return mistake(value.span, "an address has one index at most, and a small offset");
        }
    }
    Ok(address)
}

fn term<'a>(cursor: &mut Cursor<'a>) -> Parsed<Index<Value<'a>>> {
    let first = cursor.value()?;
    if !cursor.eat("*") {
        return Ok(Index { value: first, scale: Scale::ONE });
    }
    let second = cursor.value()?;
    let scaled = |value, factor: Value| match factor.kind {
        ValueKind::Integer(factor) => Some(Index { value, scale: machine::scale(factor)? }),
        _ => None,
    };
    (scaled(first, second).or_else(|| scaled(second, first)))
        .map_or_else(|| mistake(first.span.to(second.span), "a scale is 1, 2, 4 or 8"), Ok)
}

/// The `M8` of `M8[p]`, and a `volatile` before it.
pub fn access(cursor: &mut Cursor) -> Option<Access> {
    let volatile = cursor.eat("volatile");
    let name = cursor.name().filter(|_| cursor.rest.starts_with('['))?;
    let mut formats = SIZES.map(Format::Integer).into_iter().chain(TYPES.map(Format::from));
    let format = formats.find(|&format| memory_name(format) == name.text)?;
    Some(Access { volatile, ..Access::untyped(format) })
}

/// Gives `None` if what follows is not a load.
pub fn load<'a>(cursor: &mut Cursor<'a>) -> Parsed<Option<Load<Value<'a>>>> {
    let start = *cursor;
    let opening = cursor.attempt(|cursor| {
        let signedness = cursor.attempt(|cursor| Signedness::spelled(cursor.name()?.text));
        Some((signedness, access(cursor)?))
    });
    let Some((signedness, access)) = opening else { return Ok(None) };
    check_extension(signedness, access, cursor.since(start))?;
    let signedness = signedness.unwrap_or(Signedness::Signed);
    Ok(Some(Load { address: address(cursor)?, access, signedness }))
}

fn check_extension(signedness: Option<Signedness>, access: Access, span: Span) -> Parsed<()> {
    match (signedness, access.size() < Size::Long) {
        (None, true) => mistake(span, "a load of 8 or 16 bits needs `sext` or `zext` before it"),
        (Some(_), false) => mistake(span, "only a load of 8 or 16 bits is extended"),
        _ => Ok(()),
    }
}

/// The base that the parser gives every address.
pub fn base_of<'a>(address: &Address<Value<'a>>) -> Value<'a> {
    let Base::Value(base) = address.base else { unreachable!("names are resolved later") };
    base
}
