//! Refuses objects that together are too large for the machine's 32-bit displacements.

use super::state::Context;
use super::tree::{Expression, ExpressionKind};
use crate::base::ir::Linkage;
use crate::base::source::{Span, limits};

/// Checks the locals and temporaries of the function whose body has just been read.
pub fn check_frame(cx: &mut Context) {
    let locals = cx.body.locals.iter().filter(|local| cx.types.is_complete(local.type_));
    let sizes = locals.map(|local| (cx.types.size(local.type_), local.span));
    let temporaries = cx.body.expressions.iter().flat_map(|expression| temporaries(cx, expression));
    if let Some(span) = first_beyond(limits::FRAME_SIZE, sizes.chain(temporaries)) {
        let limit = limits::FRAME_SIZE >> 20;
        cx.error(span, format!("this function's objects pass the frame limit of {limit} MiB"));
    }
}

/// The records that an expression may put in the frame. An argument may be copied once before
/// it is passed.
fn temporaries<'a>(
    cx: &'a Context,
    expression: &'a Expression,
) -> impl Iterator<Item = (u32, Span)> {
    let (result, arguments) = match &expression.kind {
        ExpressionKind::Call(call) => (Some(expression), &call.arguments[..]),
        ExpressionKind::NextArgument(_) => (Some(expression), &[][..]),
        _ => (None, &[][..]),
    };
    let arguments = arguments.iter().flat_map(|&argument| [&cx.body.expressions[argument]; 2]);
    let is_record = |type_| cx.types.as_record(type_).is_some() && cx.types.is_complete(type_);
    let records = result.into_iter().chain(arguments).filter(move |value| is_record(value.type_));
    records.map(|value| (cx.types.size(value.type_), value.span))
}

/// Needs the symbols' linkage and sizes settled.
pub fn check_static_data(cx: &mut Context) {
    let symbols = cx.globals.symbols.iter().zip(&cx.globals.entities);
    let defined = symbols.filter(|(entry, _)| entry.linkage != Linkage::Imported);
    let mut sizes: Vec<_> =
        defined.filter_map(|(entry, entity)| Some((entry.object()?.size, entity.span))).collect();
    // Literals have no place in the source, so they come first and a variable takes the blame.
    sizes.sort_by_key(|(_, span)| span.start);
    if let Some(span) = first_beyond(limits::STATIC_SIZE, sizes.into_iter()) {
        let limit = limits::STATIC_SIZE >> 20;
        cx.error(span, format!("this file's variables pass the static data limit of {limit} MiB"));
    }
}

/// The object with which the running total passes the limit.
fn first_beyond(limit: u64, mut objects: impl Iterator<Item = (u32, Span)>) -> Option<Span> {
    let mut total = 0;
    objects.find_map(|(size, span)| {
        total += u64::from(size);
        (total > limit).then_some(span)
    })
}
