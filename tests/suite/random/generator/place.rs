//! Objects to read and write, reached through any chain of indices, members and pointers; and
//! pointers to them.

use super::arithmetic::{binary, fit, slide};
use super::context::{Context, Home, Role, Variable};
use super::integer::{Int, Range, Scalar};
use super::types::{Pointer, Type};
use super::value::{Operator, Value};
use crate::random::code::{Code, code};

/// What is known of an object before its indices are chosen.
#[derive(Clone)]
pub struct Access {
    pub ty: Type,
    pub writable: bool,
    pub addressable: bool,
}

pub struct Place {
    pub code: Code,
    pub ty: Type,
}

enum Step {
    Element { length: usize },
    Pointee { span: usize },
    Member(String),
}

/// A random object that is `wanted`, reached from one of the first `roots` variables.
pub fn find(cx: &mut Context, roots: usize, wanted: impl Fn(&Access) -> bool) -> Option<Place> {
    // In a loop, look first for an array that its counter can index from end to end.
    let counter = cx.locals().iter().rfind(|local| local.role == Role::Fixed);
    let sweep = counter.and_then(|counter| counter.ty.scalar());
    let sweep = sweep.filter(|_| cx.dice.chance(70));
    let is_swept = |step: &Step| match (step, sweep) {
        (Step::Element { length } | Step::Pointee { span: length }, Some(counter)) => {
            *length as i128 > counter.range.width()
        }
        _ => false,
    };
    let (root, steps, ty) = (0..20).find_map(|attempt| {
        let found = explore(cx, roots, &wanted)?;
        (attempt > 5 || sweep.is_none() || found.1.iter().any(is_swept)).then_some(found)
    })?;
    cx.spend(2 * steps.len());
    let (mut code, mut steps) = (Code::from(root), steps.as_slice());
    loop {
        (code, steps) = match steps {
            [] => return Some(Place { code, ty }),
            [Step::Pointee { span: 1 }, Step::Member(name), rest @ ..] => {
                (code!("{}->{}", code, name), rest)
            }
            [Step::Pointee { span: 1 }, rest @ ..] => (code!("(*{})", code), rest),
            [Step::Member(name), rest @ ..] => (code!("{}.{}", code, name), rest),
            [Step::Element { length } | Step::Pointee { span: length }, rest @ ..] => {
                let template = if cx.dice.chance(90) { "{}[{}]" } else { "(*({} + {}))" };
                (code!(template, code, index(cx, *length)), rest)
            }
        };
    }
}

/// Like [`find`], from any variable.
pub fn find_any(cx: &mut Context, wanted: impl Fn(&Access) -> bool) -> Option<Place> {
    find(cx, cx.variables.len(), wanted)
}

/// Walks at random from a variable into its parts, until it meets what is `wanted`.
fn explore(
    cx: &mut Context,
    roots: usize,
    wanted: &impl Fn(&Access) -> bool,
) -> Option<(String, Vec<Step>, Type)> {
    let first = if roots > cx.globals && cx.dice.chance(60) { cx.globals } else { 0 };
    let in_memory =
        |variable: &&Variable| variable.ty.scalar().is_none() || variable.role == Role::Addressable;
    let globals = cx.variables[..cx.globals].iter().take(roots).skip(first);
    let locals = cx.variables[..roots].iter().skip(cx.globals).filter(in_memory);
    let root = cx.dice.pick_from(globals.chain(locals))?.clone();
    let is_local = cx.locals().iter().any(|local| local.name == root.name);
    let mut access = Access {
        ty: root.ty,
        writable: matches!(root.role, Role::Plain | Role::Addressable)
            && (is_local || !cx.frame.pure),
        addressable: root.role == Role::Addressable,
    };
    let mut steps = Vec::new();
    while steps.len() < 7 {
        if wanted(&access)
            && (matches!(access.ty, Type::Scalar(_) | Type::Number(_)) || cx.dice.chance(65))
        {
            return Some((root.name, steps, access.ty));
        }
        let step;
        (step, access) = step_into(cx, access)?;
        steps.push(step);
    }
    None
}

fn step_into(cx: &mut Context, access: Access) -> Option<(Step, Access)> {
    Some(match access.ty {
        Type::Scalar(_) | Type::Number(_) | Type::Pointer(Pointer { nullable: true, .. }) => {
            return None;
        }
        Type::Pointer(Pointer { to, span, .. }) => (
            Step::Pointee { span },
            Access { ty: *to, writable: !cx.frame.pure, addressable: !cx.mini },
        ),
        Type::Array(element, length) => {
            (Step::Element { length }, Access { ty: *element, ..access })
        }
        Type::Struct(record) | Type::Union(record) => {
            let member = cx.dice.pick(&cx.records[record]);
            // C allows a union's members to overlap only while they are named through the union.
            let addressable = access.addressable
                && matches!(access.ty, Type::Struct(_))
                && !member.is_bit_field();
            (Step::Member(member.name), Access { ty: member.ty, addressable, ..access })
        }
    })
}

/// An integer in memory that may be written; often one that was used a moment ago.
pub fn destination(cx: &mut Context) -> Option<(Code, Scalar)> {
    if cx.dice.chance(30) && !cx.recent_places.is_empty() {
        cx.spend(6);
        return cx.dice.pick_from(cx.recent_places.iter().rev().take(5).cloned());
    }
    let place = find_any(cx, |access| access.writable && access.ty.scalar().is_some())?;
    cx.recent_places.push((place.code, place.ty.scalar()?));
    cx.recent_places.last().cloned()
}

pub fn load(cx: &mut Context) -> Option<Value> {
    let (code, scalar) = if cx.dice.chance(60) && !cx.frame.pure {
        destination(cx)?
    } else {
        let place = find_any(cx, |access| access.ty.scalar().is_some())?;
        (place.code, place.ty.scalar()?)
    };
    Some(Value::of(code, scalar))
}

/// An index below `length`: mostly an affine function of the counters of the loops around it.
pub fn index(cx: &mut Context, length: usize) -> Code {
    let target = Range::below(length);
    let value = match cx.dice.roll(0, 19) {
        _ if length == 1 => None,
        0..=13 => affine(cx, target),
        14..=16 => cx.pick_local(|_| true).and_then(|local| cx.variables[local].value()),
        17 => load(cx),
        _ => None,
    };
    let Some(value) = value else {
        return cx.dice.roll(0, length - 1).into();
    };
    slide(cx, &value, target).unwrap_or_else(|| fit(cx, value, target)).code
}

fn affine(cx: &mut Context, target: Range) -> Option<Value> {
    let counter = |cx: &mut Context| {
        let local = cx.pick_local(|local| local.role == Role::Fixed)?;
        cx.variables[local].value()
    };
    let first = counter(cx)?;
    let (operator, left, right) = match cx.dice.roll(0, 5) {
        0 => (Operator::Multiply, cx.constant_in(Range::new(2, 3)), first.clone()),
        1 => (Operator::Subtract, cx.constant(first.range.high), first.clone()),
        2 => (Operator::Add, first.clone(), counter(cx)?),
        _ => return Some(first),
    };
    let combined = binary(cx, operator, left, right);
    Some(if combined.range.width() <= target.width() { combined } else { first })
}

/// A value for a pointer of type `wanted`, which points into nothing younger than the first `roots`
/// variables.
pub fn pointer(cx: &mut Context, wanted: &Pointer, roots: usize) -> Code {
    if wanted.nullable && cx.dice.chance(20) {
        return "0".into();
    }
    let roots = if cx.mini { cx.variables.len() } else { roots };
    let view = if cx.dice.chance(40) { reinterpreted(cx, wanted, roots) } else { None };
    let found = view.or_else(|| address(cx, wanted, roots));
    let home = home_address(cx, wanted);
    found.map_or(home.clone(), |found| found.or_simpler([home]))
}

fn address(cx: &mut Context, wanted: &Pointer, roots: usize) -> Option<Code> {
    // How many elements of the wanted type an object offers, and whether that takes an `&`.
    let offer = |ty: &Type, addressable: bool| match ty {
        Type::Pointer(from) if from.to == wanted.to && from.nullable <= wanted.nullable => {
            Some((from.span, false))
        }
        Type::Array(element, length) if addressable && *element == wanted.to => {
            Some((*length, false))
        }
        _ => (addressable && *ty == *wanted.to).then_some((1, true)),
    };
    let suits = |access: &Access| {
        offer(&access.ty, access.addressable).is_some_and(|(length, _)| length >= wanted.span)
    };
    let place = find(cx, roots, suits)?;
    Some(match offer(&place.ty, true)? {
        (_, true) => code!("(&{})", place.code),
        (length, _) if length == wanted.span => place.code,
        (length, _) => {
            let template = cx.dice.pick(&["({} + {})", "(&{}[{}])"]);
            code!(template, place.code, index(cx, length - wanted.span + 1))
        }
    })
}

/// The two casts that C's aliasing rule allows: to bytes, and to the other signedness.
fn reinterpreted(cx: &mut Context, wanted: &Pointer, roots: usize) -> Option<Code> {
    let (int, size) = (wanted.to.scalar()?.int, wanted.to.raw_size()?);
    let is_twin = |ty: &Type| {
        let other = ty.scalar().map(|scalar| scalar.int);
        other.is_some_and(|other| int.name.strip_prefix("unsigned ") == Some(other.name))
            || (other, int) == (Some(Int::SIGNED), Int::UNSIGNED)
    };
    let place = find(cx, roots, |access| {
        let element = if let Type::Array(element, _) = &access.ty { element } else { &access.ty };
        access.addressable
            && access.ty.raw_size() >= Some(size * wanted.span)
            && (int.bits == 8 || is_twin(element))
    })?;
    let spare = place.ty.raw_size()? / size - wanted.span;
    Some(code!("(({} *)&{} + {})", int.name, place.code, index(cx, spare + 1)))
}

/// A pointer that needs no variable: a constant address in C, and a new node in mini-C.
pub fn home_address(cx: &mut Context, wanted: &Pointer) -> Code {
    if let (true, Type::Struct(record)) = (cx.mini, &*wanted.to) {
        return new_node(cx, *record);
    }
    let suits = |home: &&Home| home.element == *wanted.to && home.length >= wanted.span;
    let home = cx.homes.iter().find(suits).unwrap();
    code!("(&{}[{}])", home.name, cx.dice.roll(0, home.length - wanted.span))
}

pub fn new_node(cx: &mut Context, record: usize) -> Code {
    cx.spend(40);
    code!("{}({})", format!("new_S{record}"), index(cx, 256))
}

/// A type of pointer for which [`pointer`] can always find a value.
pub fn pointer_type(cx: &mut Context) -> Pointer {
    if cx.mini {
        return Pointer::new(Type::Struct(cx.dice.roll(0, cx.records.len() - 1)), 1);
    }
    let home = cx.dice.pick(&cx.homes);
    Pointer::new(home.element, cx.dice.pick(&[1, 1, home.length.div_ceil(2), home.length]))
}
