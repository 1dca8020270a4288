//! Refuses objects that together are too large for the machine's 32-bit displacements.

use super::state::Context;
use crate::base::ir::Linkage;
use crate::base::source::{Span, limits};

/// Checks the locals of the function whose body has just been read.
pub fn check_frame(cx: &mut Context) {
    let locals = cx.body.locals.iter().filter(|local| cx.types.is_complete(local.type_));
    let sizes = locals.map(|local| (cx.types.size(local.type_), local.span));
    if let Some(span) = first_beyond(limits::FRAME_SIZE, sizes) {
        let limit = limits::FRAME_SIZE >> 20;
        cx.error(span, format!("this function's variables pass the frame limit of {limit} MiB"));
    }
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
