//! Parses calls of functions and of intrinsics.

use super::cursor::Cursor;
use super::syntax::{Call, Callee};
use super::{Parsed, mistake};
use crate::base::ir::{Assembly, AssemblyOperand, Effect, Intrinsic, Parameter, ValueType};
use crate::base::machine::assembly::{Register, Registers, clobbered_by};
use crate::base::machine::convention::EIGHTBYTE;
use crate::base::notation::USUAL_ALIGNMENT;
use crate::base::source::limits;
use crate::base::vocabulary::{Spelled, intrinsic_name, intrinsics};

/// Gives `None` if what follows is not a call.
pub fn call<'a>(cursor: &mut Cursor<'a>) -> Parsed<Option<Call<'a>>> {
    let callee = match cursor.attempt(function) {
        Some(callee) => callee,
        None if cursor.eat("@") => intrinsic(cursor)?,
        None => return Ok(None),
    };
    cursor.expect("(")?;
    let (arguments, is_variadic) = arguments(cursor, Cursor::value)?;
    Ok(Some(Call { callee, arguments, is_variadic }))
}

/// Only the bracket tells `call *f(x)` from the product of a pseudo-register named `call`.
fn function<'a>(cursor: &mut Cursor<'a>) -> Option<Callee<'a>> {
    cursor.eat("call").then_some(())?;
    let callee = match cursor.eat("*") {
        true => Callee::Indirect(cursor.value().ok()?),
        false => Callee::Direct(cursor.word("").ok()?),
    };
    cursor.rest.starts_with('(').then_some(callee)
}

/// Each with the way that it is passed, unless it is a plain value.
type Arguments<T> = Vec<(Option<Parameter>, T)>;

/// Arguments or parameters, up to the closing bracket, and whether they end in `...`.
pub fn arguments<'a, T>(
    cursor: &mut Cursor<'a>,
    item: impl Fn(&mut Cursor<'a>) -> Parsed<T>,
) -> Parsed<(Arguments<T>, bool)> {
    let (mut items, mut is_variadic) = (Vec::new(), false);
    cursor.list_until(")", |cursor| {
        if is_variadic {
            return cursor.expected("nothing after `...`");
        }
        is_variadic = cursor.eat("...");
        if !is_variadic {
            items.push((passing(cursor, items.is_empty())?, item(cursor)?));
        }
        Ok(())
    })?;
    Ok((items, is_variadic))
}

fn passing(cursor: &mut Cursor, is_first: bool) -> Parsed<Option<Parameter>> {
    let start = *cursor;
    let parameter = if cursor.eat("block[") {
        let size = cursor.integer_in(0..=limits::FRAME_SIZE as u32)?;
        let alignment = match cursor.eat(",") {
            true => cursor.expect("align").and_then(|()| cursor.alignment())?,
            false => USUAL_ALIGNMENT,
        };
        if size % EIGHTBYTE != 0 {
            return mistake(cursor.since(start), "the size of a block is a multiple of 8");
        }
        Parameter::Block { size, alignment: alignment.max(USUAL_ALIGNMENT) }
    } else if cursor.eat("extended[") {
        if !is_first {
            return mistake(cursor.since(start), "the place for extended results comes first");
        }
        Parameter::ExtendedResults(cursor.integer_in(1..=2)?)
    } else {
        return Ok(None);
    };
    cursor.expect("]")?;
    Ok(Some(parameter))
}

fn intrinsic<'a>(cursor: &mut Cursor<'a>) -> Parsed<Callee<'a>> {
    let callee = if cursor.eat("asm[") {
        Callee::Intrinsic(Intrinsic::Assembly(Box::leak(Box::new(assembly(cursor)?))))
    } else {
        match intrinsics().find(|&intrinsic| cursor.eat(&intrinsic_name(intrinsic))) {
            Some(Intrinsic::Allocate { .. }) => {
                let alignment = cursor.expect("[").and_then(|()| cursor.alignment())?;
                Callee::Intrinsic(Intrinsic::Allocate { alignment })
            }
            Some(Intrinsic::ThreadAddress(_)) => {
                Callee::ThreadAddress(cursor.expect("[").and_then(|()| cursor.word("a symbol"))?)
            }
            Some(intrinsic) => return Ok(Callee::Intrinsic(intrinsic)),
            None => return cursor.expected("the name of an intrinsic"),
        }
    };
    cursor.expect("]")?;
    Ok(callee)
}

fn assembly(cursor: &mut Cursor) -> Parsed<Assembly> {
    let text = cursor.text()?;
    cursor.expect(",")?;
    let Some(effect) = cursor.attempt(|cursor| Effect::spelled(cursor.name()?.text)) else {
        return cursor.expected("`pure`, `memory`, `volatile` or `any`");
    };
    let mut assembly =
        Assembly { text, inputs: Vec::new(), outputs: Vec::new(), clobbers: 0, effect };
    while cursor.eat(",") {
        if cursor.eat("in") {
            add_operand(cursor, &mut assembly.inputs)?;
        } else if cursor.eat("out") {
            add_operand(cursor, &mut assembly.outputs)?;
        } else if cursor.eat("clobber") {
            let name = cursor.word("a register")?;
            assembly.clobbers |= clobbered_by(name.text).or_else(|why| mistake(name.span, why))?.0;
        } else {
            return cursor.expected("`in`, `out` or `clobber`");
        }
    }
    Ok(assembly)
}

fn add_operand(cursor: &mut Cursor, operands: &mut Vec<AssemblyOperand>) -> Parsed<()> {
    let name = cursor.word("a register")?;
    let type_ = cursor.type_suffix().unwrap_or(ValueType::I64);
    let class = if type_.is_integer() { Registers::GENERAL } else { Registers::SSE };
    let is_free = |&register: &Register| {
        !(class & register.into()).is_empty()
            && operands.iter().all(|other| other.register != register.0)
    };
    let Some(Register(register)) = Register::named(name.text).filter(is_free) else {
        return mistake(name.span, format!("this is not a free register for an {}", type_.name()));
    };
    operands.push(AssemblyOperand { register, type_ });
    Ok(())
}
