//! The builtins that are calls of the C library, which need no declaration of it.

use super::site::Site;
use crate::base::ir::Datum;
use crate::front::syntax::ast;
use crate::front::typing::library::libc;
use crate::front::typing::operations::builder::Builder;
use crate::front::typing::operations::constant::{self, Constant};
use crate::front::typing::operations::temporaries::Temporary;
use crate::front::typing::operations::{arguments, calls};
use crate::front::typing::state::{Checked, Context};
use crate::front::typing::tree::ExpressionId;
use crate::front::typing::types::{Signature, Type};
use crate::front::typing::warnings;

/// Checks `__builtin_NAME(written...)` as a call of `NAME`.
pub fn check_call(
    cx: &mut Context,
    site: &Site,
    written: &[ast::ExpressionId],
) -> Checked<ExpressionId> {
    let label = label(cx, site);
    let callee = function(cx, label, site.signature.clone(), site);
    let arguments = arguments::check(cx, Ok(callee), written);
    warnings::formats::call(cx, callee, written, &arguments);
    let call = calls::apply(cx, callee, Some(site.name), &arguments, site.span)?;
    let text = |index: usize| literal_text(cx, arguments[index].ok()?);
    let known = match label {
        "strlen" => text(0).map(|text| text.len() as i64),
        "strcmp" => text(0).zip(text(1)).map(|(left, right)| left.cmp(right) as i64),
        _ => None,
    };
    Ok(known.map_or(call, |value| cx.body.integer(value, site.signature.result, site.span)))
}

/// Calls the function that the builtin is named after.
pub fn call(cx: &mut Context, site: &Site, arguments: &[ExpressionId]) -> Checked<ExpressionId> {
    call_as(cx, label(cx, site), site.signature.clone(), site, arguments)
}

/// `__memcpy_chk(to, from, count, size)` is a plain `memcpy` if the size is unknown.
pub fn fortified(build: &mut Builder, site: &Site) -> Checked<ExpressionId> {
    let (&size, rest) = site.arguments.split_last().expect("the prototype ends in a size");
    if build.constant(size).is_none_or(|size| size.bits() != u64::MAX.into()) {
        return call(build.cx, site, &site.arguments);
    }
    let plain = label(build.cx, site).trim_start_matches('_').trim_end_matches("_chk");
    let mut signature = site.signature.clone();
    signature.parameters.pop();
    call_as(build.cx, plain, signature, site, rest)
}

/// The builtin's buffer has only five words, so it gets the address of a hidden `jmp_buf`.
pub fn set_jump(build: &mut Builder, site: &Site) -> Checked<ExpressionId> {
    const JMP_BUF_WORDS: u32 = 25;
    let type_ = build.cx.types.array_of(Type::LONG, Some(JMP_BUF_WORDS));
    let state = Temporary::new(build.cx, type_, site.span).address(build.cx);
    let first_word = build.place_at(site.arguments[0], 0, Type::VOID_POINTER);
    build.write(first_word, state);
    call_as(build.cx, "_setjmp", site.signature.clone(), site, &[state])
}

pub fn long_jump(build: &mut Builder, site: &Site) -> Checked<ExpressionId> {
    let first_word = build.place_at(site.arguments[0], 0, Type::VOID_POINTER);
    let state = build.read(first_word);
    call(build.cx, site, &[state, site.arguments[1]])
}

fn label<'a>(cx: &Context<'a>, site: &Site) -> &'a str {
    let spelling = cx.spelling(site.name);
    spelling.strip_prefix("__builtin_").unwrap_or(spelling)
}

fn call_as<'a>(
    cx: &mut Context<'a>,
    label: &'a str,
    signature: Signature,
    site: &Site,
    arguments: &[ExpressionId],
) -> Checked<ExpressionId> {
    let callee = function(cx, label, signature, site);
    let arguments: Vec<_> = arguments.iter().copied().map(Ok).collect();
    calls::apply(cx, callee, Some(site.name), &arguments, site.span)
}

fn function<'a>(
    cx: &mut Context<'a>,
    label: &'a str,
    signature: Signature,
    site: &Site,
) -> ExpressionId {
    let callee = cx.support_function(label, signature, site.span);
    let traits = cx.globals.traits(cx.support_functions[label]).expect("it is a function");
    traits.never_returns = libc::never_returns(label);
    callee
}

/// The characters, up to the first zero, if the pointer is known to lead into a string literal.
pub fn literal_text<'c>(cx: &'c Context, pointer: ExpressionId) -> Option<&'c [u8]> {
    let Ok(Constant::Address { symbol, offset }) = constant::value(cx, pointer) else {
        return None;
    };
    let (entity, object) = (&cx.globals.entities[symbol], cx.globals.symbols[symbol].object()?);
    let is_string = entity.name.is_none()
        && object.read_only
        && cx.types.element(entity.type_) == Some(Type::CHAR);
    let Datum::Bytes(bytes) = &object.pieces.first().filter(|_| is_string)?.datum else {
        return None;
    };
    bytes.get(usize::try_from(offset).ok()?..)?.split(|&byte| byte == 0).next()
}
