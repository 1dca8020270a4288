//! The builtins that reach into the function's frame: variable arguments, `alloca` and addresses.

use super::site::Site;
use crate::base::ir::Intrinsic;
use crate::front::typing::operations::builder::Builder;
use crate::front::typing::operations::guards;
use crate::front::typing::state::Checked;
use crate::front::typing::tree::ExpressionId;
use crate::front::typing::types::{Arity, Type};

pub fn start_variadic(build: &mut Builder, site: &Site) -> Checked<ExpressionId> {
    let cx = &mut *build.cx;
    let function = cx.globals.open_functions.last();
    let signature =
        function.and_then(|&symbol| cx.types.signature(cx.globals.entities[symbol].type_));
    if signature.is_none_or(|signature| signature.arity != Arity::Variadic) {
        return Err(
            cx.error(site.span, "`va_start` needs a function whose parameters end in `...`")
        );
    }
    Ok(build.intrinsic(Intrinsic::StartVariadic, &site.arguments, Type::VOID))
}

pub fn copy_variadic(build: &mut Builder, site: &Site) -> ExpressionId {
    let [to, from] =
        [0, 1].map(|index| build.place_at(site.arguments[index], 0, Type::VA_LIST_RECORD));
    let list = build.read(from);
    build.write(to, list);
    build.nothing()
}

/// `alloca(size)`, perhaps with an alignment, which counts bits.
pub fn allocate(build: &mut Builder, site: &Site) -> Checked<ExpressionId> {
    let mut alignment = 16;
    if site.arguments.len() == 2 {
        let is_allowed = |bits: i128| (8..=1 << 30).contains(&bits) && bits.count_ones() == 1;
        let bits =
            site.constant(build.cx, 1, "a constant power of two from 8 to 2^30", is_allowed)?;
        alignment = alignment.max(bits as u32 / 8);
    }
    guards::keep_stack(build.cx);
    Ok(build.intrinsic(Intrinsic::Allocate { alignment }, &site.arguments[..1], Type::VOID_POINTER))
}

/// As in gcc, a level above 0 works only if the callers keep frame pointers.
pub fn frame_address(build: &mut Builder, site: &Site) -> Checked<ExpressionId> {
    let level = site.constant(build.cx, 0, "a constant below 256", |level| level < 256)?;
    let own = build.intrinsic(Intrinsic::FrameAddress, &[], Type::VOID_POINTER);
    Ok((0..level).fold(own, |frame, _| {
        let link = build.place_at(frame, 0, Type::VOID_POINTER);
        build.read(link)
    }))
}

pub fn return_address(build: &mut Builder, site: &Site) -> Checked<ExpressionId> {
    let frame = frame_address(build, site)?;
    let place = build.place_at(frame, 8, Type::VOID_POINTER);
    Ok(build.read(place))
}
