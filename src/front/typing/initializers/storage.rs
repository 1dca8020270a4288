//! Turns the parts of an initializer into the data of a static object, or the stores of a local.

use super::parts::{Content, Part};
use crate::base::ir::{Datum, Piece};
use crate::base::source::Span;
use crate::front::typing::operations::builder::Builder;
use crate::front::typing::operations::constant::{self, Constant};
use crate::front::typing::state::{Context, Evaluation};
use crate::front::typing::tree::{ExpressionId, Initializer, InitializerPart, Local, PlaceKind};
use crate::front::typing::types::{Bits, Rank, Type};

/// Up to this many parts stay apart, which reads better in the assembly.
const MOST_SEPARATE_PARTS: usize = 256;

/// A run of bytes goes on across this many zeros.
const LONGEST_GAP: usize = 32;

/// From this many constant parts on, a local is copied from a static image.
const FEWEST_PARTS_FOR_IMAGE: usize = 32;

/// The data of a static object, all of whose parts are known.
pub fn pieces(mut parts: Vec<Part>) -> Vec<Piece> {
    let merges = parts.len() > MOST_SEPARATE_PARTS;
    parts.sort_by_key(|part| (part.offset, part.bits.map(|bits| bits.shift)));
    let mut pieces: Vec<Piece> = Vec::new();
    for Part { offset, bits, content, .. } in parts {
        match (content, bits) {
            (Content::Known(Datum::Integer { value: 0, .. }), _) => {}
            (Content::Known(Datum::Integer { value, .. }), Some(bits)) => {
                add_bits(&mut pieces, offset, bits, value)
            }
            (Content::Known(datum), _) => pieces.push(Piece { offset, datum }),
            (Content::Value(_) | Content::Cleared, _) => {
                unreachable!("a static object's parts are known")
            }
        }
    }
    if merges { merged(pieces.into_iter()) } else { pieces }
}

/// Adds a bit-field byte by byte. Its first byte may hold earlier bit-fields too.
fn add_bits(pieces: &mut Vec<Piece>, offset: u32, Bits { shift, width }: Bits, value: i64) {
    let bytes = ((value as u128 & ((1 << width) - 1)) << shift).to_le_bytes();
    for (offset, byte) in (offset..).zip(bytes).filter(|&(_, byte)| byte != 0) {
        match pieces.last_mut() {
            Some(Piece { offset: shared, datum: Datum::Integer { value, .. } })
                if *shared == offset =>
            {
                *value |= i64::from(byte);
            }
            _ => {
                pieces.push(Piece { offset, datum: Datum::Integer { size: 1, value: byte.into() } })
            }
        }
    }
}

/// A scalar as the datum of a part. A bit-field's is an integer whatever its type.
pub fn datum(constant: Constant, size: u32, bits: Option<Bits>) -> Option<Datum> {
    match bits {
        Some(_) => Some(Datum::Integer { size: 8, value: constant.as_integer()? as i64 }),
        None => Some(constant.datum(size)),
    }
}

/// Joins neighbouring numbers and strings into runs of bytes.
fn merged(pieces: impl Iterator<Item = Piece>) -> Vec<Piece> {
    let mut done = Vec::new();
    let (mut start, mut run) = (0, Vec::new());
    let flush = |done: &mut Vec<Piece>, offset: u32, run: &mut Vec<u8>| {
        if !run.is_empty() {
            done.push(Piece { offset, datum: Datum::Bytes(std::mem::take(run).into()) });
        }
    };
    for piece in pieces {
        let is_far = (piece.offset - start) as usize > run.len() + LONGEST_GAP;
        if is_far || run.is_empty() || matches!(piece.datum, Datum::Address { .. }) {
            flush(&mut done, start, &mut run);
            start = piece.offset;
        }
        run.resize((piece.offset - start) as usize, 0);
        match piece.datum {
            Datum::Integer { size, value } => run.extend(&value.to_le_bytes()[..size.into()]),
            Datum::Bytes(bytes) => run.extend(bytes),
            Datum::Address { .. } => done.push(piece),
        }
    }
    flush(&mut done, start, &mut run);
    done
}

pub fn local_initializer(cx: &mut Context, local: Local, parts: Vec<Part>) -> Initializer {
    let (type_, span) = (cx.body.locals[local].type_, cx.body.locals[local].span);
    if let Some(value) = vector(cx, type_, &parts, span) {
        return Initializer {
            local,
            parts: vec![InitializerPart { offset: 0, bits: None, value }],
        };
    }
    let parts = match image(cx, type_, &parts) {
        Some(pieces) => {
            vec![InitializerPart {
                offset: 0,
                bits: None,
                value: read_image(cx, type_, pieces, span),
            }]
        }
        None => parts.into_iter().map(|part| store(cx, part, span)).collect(),
    };
    Initializer { local, parts }
}

/// A vector gets all its lanes at once, so that it needs no address.
fn vector(cx: &mut Context, type_: Type, parts: &[Part], span: Span) -> Option<ExpressionId> {
    let (element, type_) = (cx.types.as_vector(type_)?.element, cx.types.unqualified(type_));
    let value =
        |part: &Part| if let Content::Value(value) = part.content { Some(value) } else { None };
    let given = parts.iter().map(value).collect::<Option<Vec<_>>>()?;
    if given.iter().any(|&value| cx.body.type_of(value) != element) {
        return None;
    }
    let lane = |build: &mut Builder, index: usize| {
        given.get(index).copied().unwrap_or_else(|| build.number(0, element))
    };
    Some(Builder::new(cx, span).each_lane(type_, lane))
}

/// The local's first value as data, if it is constant and copying beats a store for each part.
fn image(cx: &Context, type_: Type, parts: &[Part]) -> Option<Vec<Piece>> {
    let is_dense = cx.types.size(type_) as usize <= 16 * parts.len();
    if parts.len() < FEWEST_PARTS_FOR_IMAGE || !is_dense || cx.evaluation == Evaluation::Never {
        return None;
    }
    let known = parts.iter().map(|&Part { offset, size, bits, ref content }| {
        let datum = match content {
            Content::Value(value) => {
                let is_scalar = cx.types.is_scalar(cx.body.type_of(*value));
                datum(constant::initial_value(cx, *value).ok().filter(|_| is_scalar)?, size, bits)?
            }
            Content::Known(datum) => datum.clone(),
            Content::Cleared => return None,
        };
        Some(Part { offset, size, bits, content: Content::Known(datum) })
    });
    known.collect::<Option<_>>().map(pieces)
}

fn read_image(cx: &mut Context, type_: Type, pieces: Vec<Piece>, span: Span) -> ExpressionId {
    let type_ = cx.types.unqualified(type_);
    let symbol = cx.globals.add_literal(".Limage", type_, pieces, &cx.types);
    cx.globals.object(symbol).read_only = true;
    cx.body.read(PlaceKind::Static(symbol), type_, span)
}

fn store(
    cx: &mut Context,
    Part { offset, size, bits, content }: Part,
    span: Span,
) -> InitializerPart {
    let value = match content {
        Content::Value(value) => value,
        Content::Known(Datum::Bytes(text)) => {
            let symbol = cx.globals.string(&text, &mut cx.types);
            let type_ = cx.types.array_of(Type::CHAR, Some(size));
            cx.body.read(PlaceKind::Static(symbol), type_, span)
        }
        Content::Known(Datum::Integer { value, .. }) => {
            cx.body.integer(value, Type::integer(Rank::Char, true), span)
        }
        Content::Known(Datum::Address { .. }) | Content::Cleared => {
            unreachable!("a local's parts are values, strings and the characters of strings")
        }
    };
    InitializerPart { offset, bits, value }
}
