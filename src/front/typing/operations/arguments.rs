//! Checks the arguments of a call, and widens a format among them for a 64-bit `int`.

use smallvec::SmallVec;

use super::identifiers::static_place;
use super::literals;
use super::values::{address, check_value};
use crate::front::attributes::FormatFamily;
use crate::front::syntax::ast;
use crate::front::typing::library::{formats, libc};
use crate::front::typing::state::{Checked, Context};
use crate::front::typing::tree::{Call, ExpressionId, ExpressionKind};
use crate::front::typing::types::{Arity, Type};

pub type Arguments = SmallVec<[Checked<ExpressionId>; 8]>;

/// The arguments are checked even if the callee is faulty.
pub fn check(
    cx: &mut Context,
    callee: Checked<ExpressionId>,
    written: &[ast::ExpressionId],
) -> Arguments {
    match callee.ok().and_then(|callee| Format::of(cx, callee, written.len())) {
        Some(format) => format.check(cx, written),
        None => check_each(cx, written),
    }
}

fn check_each(cx: &mut Context, written: &[ast::ExpressionId]) -> Arguments {
    written.iter().map(|&argument| check_value(cx, argument)).collect()
}

/// Where `int` has 64 bits, the format among the arguments of `printf` or its kin.
struct Format {
    family: FormatFamily,
    position: usize,
}

impl Format {
    fn of(cx: &Context, callee: ExpressionId, argument_count: usize) -> Option<Format> {
        let symbol = cx.body.direct_callee(callee).filter(|_| cx.dialect.has_wide_int())?;
        let entity = &cx.globals.entities[symbol];
        // Old programs declare `int printf();`, without a prototype.
        let is_open = cx.types.signature(entity.type_)?.arity != Arity::Fixed;
        if !is_open || entity.name.is_some_and(|name| cx.globals.defined_functions.contains(&name))
        {
            return None;
        }
        let name = entity.name.map_or(&*cx.globals.symbols[symbol].label, |name| cx.spelling(name));
        let (family, position) = libc::format(name)?;
        (argument_count > position + 1).then_some(Format { family, position })
    }

    /// A literal is rewritten now, knowing the types of the arguments after it.
    fn check(&self, cx: &mut Context, written: &[ast::ExpressionId]) -> Arguments {
        let ast::Expression { kind: ast::ExpressionKind::String(literal), span } =
            cx.ast.expressions[written[self.position]]
        else {
            let mut arguments = check_each(cx, written);
            arguments[self.position] =
                arguments[self.position].and_then(|format| widen_when_run(cx, format));
            return arguments;
        };
        let mut arguments = check_each(cx, &written[..self.position]);
        let variadic = check_each(cx, &written[self.position + 1..]);
        let is_wide = |index: usize| {
            let Some(&Ok(argument)) = variadic.get(index) else { return true };
            let type_ = cx.body.type_of(argument);
            cx.types.size(cx.types.pointee(type_).unwrap_or(type_)) != 4
        };
        let widened = formats::widen(cx.names.string(literal), self.family, is_wide);
        let place = literals::string(cx, &widened, span);
        arguments.push(address(cx, place, Type::CHAR, span));
        arguments.extend(variadic);
        arguments
    }
}

/// Passes a format through the widening function of `<stdio.h>`, if that is included.
fn widen_when_run(cx: &mut Context, format: ExpressionId) -> Checked<ExpressionId> {
    let (type_, span) = (cx.body.type_of(format), cx.body.span_of(format));
    let Some(widener) = cx.globals.format_widener.filter(|_| cx.types.pointee(type_).is_some())
    else {
        return Ok(format);
    };
    cx.globals.entities[widener].is_used = true;
    let place = static_place(cx, widener, span);
    let callee = address(cx, place, cx.globals.entities[widener].type_, span)?;
    let call = Call { callee, arguments: Box::new([format]), variadic: false };
    Ok(cx.body.expression(ExpressionKind::Call(Box::new(call)), type_, span))
}
