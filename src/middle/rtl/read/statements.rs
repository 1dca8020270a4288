//! Parses the lines of a function's body.

use super::cursor::Cursor;
use super::syntax::{Callee, Destination, Line, Target, Word};
use super::{Parsed, calls, expressions, mistake};
use crate::base::ir::{Store, ValueType};
use crate::base::notation::USUAL_ALIGNMENT;
use crate::base::source::limits;

const ARROWS: [&str; 3] = ["←", "<-", "="];

pub fn label<'a>(cursor: &mut Cursor<'a>) -> Option<Word<'a>> {
    let label = cursor.word("").ok()?;
    (cursor.type_suffix().is_none() && cursor.eat(":")).then_some(label)
}

/// The pseudo-registers before an arrow, and the arrow.
pub fn targets<'a>(cursor: &mut Cursor<'a>) -> Option<Vec<Target<'a>>> {
    let targets = cursor.list(target).ok()?;
    cursor.eat_any(&ARROWS).then_some(targets)
}

pub fn target<'a>(cursor: &mut Cursor<'a>) -> Parsed<Target<'a>> {
    match cursor.name() {
        Some(name) => Ok((name, cursor.type_suffix())),
        None => cursor.expected("a pseudo-register"),
    }
}

pub fn line<'a>(cursor: &mut Cursor<'a>) -> Parsed<Line<'a>> {
    if let Some(targets) = cursor.attempt(targets) {
        assignment(cursor, targets)
    } else if let Some(access) = cursor.attempt(expressions::access) {
        let address = expressions::address(cursor)?;
        if !cursor.eat_any(&ARROWS) {
            return cursor.expected("`←`");
        }
        Ok(Line::Store(Store { address, access, value: cursor.value()? }))
    } else if let Some(call) = calls::call(cursor)? {
        Ok(Line::Call(Vec::new(), call))
    } else if cursor.eat("slot") {
        slot(cursor)
    } else {
        terminator(cursor)
    }
}

fn assignment<'a>(cursor: &mut Cursor<'a>, mut targets: Vec<Target<'a>>) -> Parsed<Line<'a>> {
    if let Some(call) = calls::call(cursor)? {
        if let Callee::Intrinsic(intrinsic) = call.callee {
            for (target, type_) in targets.iter_mut().zip(intrinsic.signature().results) {
                *target = told(*target, Some(type_))?;
            }
        }
        return Ok(Line::Call(targets, call));
    }
    let [target] = targets[..] else {
        return mistake(targets[1].0.span, "only a call can have several results");
    };
    if cursor
        .attempt(|cursor| (cursor.eat_any(&["φ", "phi"]) && cursor.eat("(")).then_some(()))
        .is_some()
    {
        let choices = cursor.list_until(")", |cursor| {
            let label = cursor.word("a label")?;
            Ok((label, cursor.expect(":").and_then(|()| cursor.value())?))
        })?;
        Ok(Line::Phi(target, choices))
    } else if let Some(load) = expressions::load(cursor)? {
        Ok(Line::Load(told(target, Some(load.access.type_()))?, load))
    } else {
        let (operation, type_) = expressions::operation(cursor)?;
        Ok(Line::Compute(told(target, type_)?, operation))
    }
}

/// Adds what the right side tells of the target's type.
fn told((name, written): Target, given: Option<ValueType>) -> Parsed<Target> {
    match (written, given) {
        (Some(written), Some(given)) if written != given => {
            mistake(name.span, format!("this line gives {}, not {}", given.name(), written.name()))
        }
        _ => Ok((name, written.or(given))),
    }
}

fn slot<'a>(cursor: &mut Cursor<'a>) -> Parsed<Line<'a>> {
    let name = cursor.word("the slot's name")?;
    cursor.expect(":")?;
    let size = size(cursor, limits::FRAME_SIZE)?;
    let mut alignment = USUAL_ALIGNMENT;
    if cursor.eat("[") {
        alignment = cursor.expect("align").and_then(|()| cursor.alignment())?;
        cursor.expect("]")?;
    }
    Ok(Line::Slot { name, size, alignment })
}

pub fn size(cursor: &mut Cursor, limit: u64) -> Parsed<u32> {
    let size = cursor.integer_in(0..=limit as u32)?;
    if cursor.eat_any(&["bytes", "byte"]) { Ok(size) } else { cursor.expected("`bytes`") }
}

fn terminator<'a>(cursor: &mut Cursor<'a>) -> Parsed<Line<'a>> {
    Ok(if cursor.eat("goto") {
        Line::Goto(destination(cursor)?)
    } else if cursor.eat("if") {
        let test = expressions::test(cursor)?;
        cursor.expect("goto")?;
        let then = destination(cursor)?;
        Line::If(test, then, cursor.eat("else").then(|| otherwise(cursor)).transpose()?)
    } else if cursor.eat("switch") {
        let value = cursor.value()?;
        cursor.expect("[")?;
        let cases = cursor.list_until("]", |cursor| {
            Ok((cursor.value()?, cursor.expect(":").and_then(|()| destination(cursor))?))
        })?;
        Line::Switch(value, cases, cursor.expect("else").and_then(|()| otherwise(cursor))?)
    } else if cursor.eat("return") {
        Line::Return(if cursor.is_at_line_end() {
            Vec::new()
        } else {
            cursor.list(Cursor::value)?
        })
    } else if cursor.eat("unreachable") {
        Line::Unreachable
    } else {
        return cursor.expected("an instruction, such as `x ← a + b`, `call f(x)` or `goto L1`");
    })
}

/// What follows `else`, with or without `goto`.
fn otherwise<'a>(cursor: &mut Cursor<'a>) -> Parsed<Destination<'a>> {
    cursor.eat("goto");
    destination(cursor)
}

fn destination<'a>(cursor: &mut Cursor<'a>) -> Parsed<Destination<'a>> {
    Ok(Destination { label: cursor.word("a label")?, is_unlikely: cursor.eat("unlikely") })
}
