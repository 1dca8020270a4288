//! The builtins on vectors: gcc's shuffles and conversion, and those that `<emmintrin.h>` is made of.

use super::site::Site;
use crate::base::ir::{
    Lane, Permutation, Precision, Size, VECTOR_BYTES, VectorBits, VectorOperation, VectorOperator,
    VectorShift, VectorUnary,
};
use crate::base::machine::vectors::{VectorBuilder, has_operator, has_shift, pattern};
use crate::front::builtins::{PackedOperation, VectorBuiltin};
use crate::front::typing::operations::builder::Builder;
use crate::front::typing::operations::vectors::{Packed, signedness};
use crate::front::typing::state::Checked;
use crate::front::typing::tree::{BinaryOperator, ExpressionId, ExpressionKind};
use crate::front::typing::types::{Type, Vector};

pub fn lower(build: &mut Builder, builtin: VectorBuiltin, site: &Site) -> Checked<ExpressionId> {
    vector_at(build, site, 0)?;
    match builtin {
        VectorBuiltin::Shuffle => shuffle_by_mask(build, site),
        VectorBuiltin::ShuffleByConstants => shuffle_by_constants(build, site),
        VectorBuiltin::Convert => convert(build, site),
        VectorBuiltin::Packed(operation) => packed(build, operation, site),
    }
}

fn vector_at(build: &mut Builder, site: &Site, index: usize) -> Checked<Vector> {
    let vector = build.cx.types.as_vector(build.type_of(site.arguments[index]));
    vector.ok_or_else(|| site.mismatch(build.cx, index, "a vector"))
}

/// `__builtin_shuffle(a, mask)` and `__builtin_shuffle(a, b, mask)`. An index wraps around.
fn shuffle_by_mask(build: &mut Builder, site: &Site) -> Checked<ExpressionId> {
    let (type_, last) = (build.type_of(site.arguments[0]), site.arguments.len() - 1);
    let (Vector { element, length }, mask) = (build.shape(site.arguments[0]), site.arguments[last]);
    let indices = vector_at(build, site, last)?;
    if last > 2 {
        return Err(build.cx.error(site.span, "`__builtin_shuffle` takes two or three arguments"));
    } else if indices.length != length || !build.cx.types.is_integer(indices.element) {
        return Err(site.mismatch(build.cx, last, &format!("a vector of {length} integers")));
    }
    let sources = (0..last).map(|index| site.coerce(build.cx, index, type_));
    let sources = sources.collect::<Checked<Vec<_>>>()?;
    let (highest, indices) = (last as u32 * length - 1, build.lanes(mask));
    let known = indices.iter().map(|&index| Some(build.constant(index)?.bits() as u32 & highest));
    if let Some(known) = known.collect::<Option<Vec<_>>>() {
        return Ok(shuffle(build, &sources, &known, type_));
    }
    let table = build.cx.types.array_of(type_, Some(last as u32));
    let table = build.room_for(table);
    for (number, &source) in (0..).zip(&sources) {
        let place = build.place_at(table, number * build.size_of(source), type_);
        build.write(place, source);
    }
    Ok(build.each_lane(type_, |build, lane| {
        let (index, size) =
            (build.convert(indices[lane], Type::LONG), build.cx.types.size(element));
        let index = build.binary_with(BinaryOperator::BitAnd, index, highest.into());
        let offset = build.binary_with(BinaryOperator::Multiply, index, size.into());
        let pointer = build.binary(BinaryOperator::Add, table, offset);
        let place = build.place_at(pointer, 0, element);
        build.read(place)
    }))
}

/// `__builtin_shufflevector(a, b, indices...)`, where -1 stands for any lane.
fn shuffle_by_constants(build: &mut Builder, site: &Site) -> Checked<ExpressionId> {
    let (first, second) = (build.shape(site.arguments[0]), vector_at(build, site, 1)?);
    let (count, limit) = (site.arguments.len() - 2, i128::from(first.length + second.length));
    if first.element != second.element {
        let wanted = format!("a vector of {}", build.cx.quote(first.element));
        return Err(site.mismatch(build.cx, 1, &wanted));
    } else if !count.is_power_of_two() {
        return Err(build.cx.error(site.span, "the number of indices must be a power of two"));
    }
    let wanted = format!("a constant from -1 to {}", limit - 1);
    let index = |at| site.constant(build.cx, at, &wanted, |index| (-1..limit).contains(&index));
    let indices = (2..count + 2).map(index).map(|index| Ok(index?.max(0) as u32));
    let indices = indices.collect::<Checked<Vec<_>>>()?;
    let type_ = build.cx.types.vector_of(first.element, count as u32);
    Ok(shuffle(build, &site.arguments[..2], &indices, type_))
}

/// The indices count through the lanes of all the sources.
fn shuffle(
    build: &mut Builder,
    sources: &[ExpressionId],
    indices: &[u32],
    type_: Type,
) -> ExpressionId {
    let is_constant = sources.iter().all(|&source| build.has_known_lanes(source));
    if let Some(lane) = build.cx.types.lane(type_)
        && !is_constant
        && sources.iter().all(|&source| build.type_of(source) == type_)
        && let Some(operation) = machine_shuffle(lane, indices, sources.len())
    {
        let sources: Vec<_> = sources.iter().map(|&source| build.hold(source)).collect();
        return Packed { build, type_ }.vector(operation.map(|number| sources[number]));
    }
    let lanes: Vec<_> = sources.iter().flat_map(|&source| build.lanes(source)).collect();
    build.each_lane(type_, |_, lane| lanes[indices[lane] as usize])
}

/// The instruction that moves the lanes so, found by trying each on bytes that hold their own
/// numbers. Its operands are the numbers of sources.
fn machine_shuffle(lane: Lane, indices: &[u32], sources: usize) -> Option<VectorOperation<usize>> {
    use VectorOperation::{Binary, Permute, Shuffle};
    let size = lane.size().bytes();
    let origin = |byte: u32| indices[(byte / size) as usize] * size + byte % size;
    let bytes = |of: &dyn Fn(u32) -> u32| {
        u128::from(VectorBits::of_lanes(Size::Byte, |byte| of(byte).into()))
    };
    let chosen = |start, unit| {
        pattern([0, 1, 2, 3].map(|place| (origin(start + place * unit) / unit % 4) as u8))
    };
    let candidates = |(first, second)| {
        [
            Binary(VectorOperator::InterleaveLow, lane, first, second),
            Binary(VectorOperator::InterleaveHigh, lane, first, second),
            Permute(Permutation::Longs, chosen(0, 4), first),
            Permute(Permutation::LowWords, chosen(0, 2), first),
            Permute(Permutation::HighWords, chosen(8, 2), first),
            Shuffle(Precision::Single, chosen(0, 4), first, second),
        ]
    };
    let numbered = |source: usize| bytes(&|byte| source as u32 * VECTOR_BYTES + byte);
    let pairs = (0..sources).flat_map(|first| (0..sources).map(move |second| (first, second)));
    pairs
        .flat_map(candidates)
        .find(|candidate| candidate.map(numbered).evaluate() == bytes(&origin))
}

/// Converts each lane of the first argument. The second only gives the type.
fn convert(build: &mut Builder, site: &Site) -> Checked<ExpressionId> {
    let (vector, type_) = (site.arguments[0], build.type_of(site.arguments[1]));
    let (from, to) = (build.shape(vector), vector_at(build, site, 1)?);
    if from.length != to.length {
        return Err(site.mismatch(build.cx, 1, &format!("a vector of {} elements", from.length)));
    }
    let types = &build.cx.types;
    let is_signed = types.is_signed(from.element) || types.is_signed(to.element);
    let operator = match (types.lane(build.type_of(vector)), types.lane(type_)) {
        (Some(Lane::I32), Some(Lane::F32)) => Some(VectorUnary::FromIntegers(Precision::Single)),
        (Some(Lane::F32), Some(Lane::I32)) => Some(VectorUnary::Truncate(Precision::Single)),
        _ => None,
    };
    if let Some(operator) = operator.filter(|_| is_signed && !build.has_known_lanes(vector)) {
        return Ok(Packed { build, type_ }.vector(VectorOperation::Unary(operator, vector)));
    }
    let lanes = build.lanes(vector);
    Ok(build.each_lane(type_, |_, lane| lanes[lane]))
}

/// One instruction, chosen by the first argument's lanes. A vector result has that argument's type.
fn packed(build: &mut Builder, operation: PackedOperation, site: &Site) -> Checked<ExpressionId> {
    use PackedOperation::*;
    let (vector, mut type_) = (site.arguments[0], build.type_of(site.arguments[0]));
    let sign = signedness(&build.cx.types, build.shape(vector).element);
    let unary = |operator| Some(VectorOperation::Unary(operator, vector));
    let operation = match (operation, build.cx.types.lane(type_)) {
        (Binary(for_signed, for_unsigned), Some(lane)) => {
            let is_signed = build.cx.types.is_signed(build.shape(vector).element);
            let operator = if is_signed { for_signed } else { for_unsigned };
            let right = site.coerce(build.cx, 1, type_)?;
            has_operator(operator, lane, false)
                .then_some(VectorOperation::Binary(operator, lane, vector, right))
        }
        (ShiftLeft | ShiftRight, Some(Lane::Integer(size))) => {
            let shift =
                if operation == ShiftLeft { VectorShift::Left } else { VectorShift::Right(sign) };
            has_shift(shift, size).then_some(VectorOperation::Shift(
                shift,
                size,
                vector,
                site.arguments[1],
            ))
        }
        (ShiftBytes, Some(_)) => {
            let count = site.constant(build.cx, 1, "a constant", |_| true)?;
            Some(VectorOperation::ShiftBytes(count.clamp(-16, 16) as i8, vector))
        }
        (SignBits, Some(lane)) if lane != Lane::I16 => {
            type_ = Type::INT32;
            Some(VectorOperation::SignBits(lane.size(), vector))
        }
        (SquareRoot, Some(Lane::Float(precision))) => unary(VectorUnary::SquareRoot(precision)),
        (Truncate, Some(Lane::Float(precision))) => unary(VectorUnary::Truncate(precision)),
        (Round, Some(Lane::Float(precision))) => unary(VectorUnary::Round(precision)),
        (ToFloating(to), Some(Lane::I32)) => unary(VectorUnary::FromIntegers(to)),
        (ToFloating(to), Some(Lane::Float(from))) if from != to => unary(VectorUnary::Convert(to)),
        _ => None,
    };
    let wanted = "a vector for which SSE2 has this instruction";
    let operation = operation.ok_or_else(|| site.mismatch(build.cx, 0, wanted))?;
    Ok(build.node(ExpressionKind::Packed(Box::new(operation)), type_))
}
