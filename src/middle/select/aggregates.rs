//! Accesses parts of objects, and copies and fills whole ones: small objects piece by piece, large
//! ones through the C library.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use super::layout::{Piece, Pieces, words};
use super::nodes::{Node, Nodes};
use crate::base::algebra::Terms;
use crate::base::ir::Width::{W32, W64};
use crate::base::ir::{
    Address, BinaryOperator, Call, Callee, Helper, Helpers, Load, Signature, Signedness, Store,
    Symbol, Width,
};
use crate::base::machine::fold_address;

/// Beyond this many bytes a call is shorter and no slower.
pub const INLINE_BYTES: u32 = 96;

/// The address `offset` bytes after `pointer`.
pub fn address(nodes: &mut Nodes, pointer: Node, offset: u32) -> Address<Node> {
    let sum = offset_by(nodes, pointer, offset);
    fold_address(nodes, Address::at(sum))
}

pub fn offset_by(nodes: &mut Nodes, pointer: Node, offset: u32) -> Node {
    if offset == 0 {
        pointer
    } else {
        nodes.apply_constant(W64, BinaryOperator::Add, pointer, offset.into())
    }
}

pub fn load_as(nodes: &mut Nodes, pointer: Node, piece: Piece, signedness: Signedness) -> Node {
    let address = address(nodes, pointer, piece.offset);
    nodes.load(Load { address, access: piece.access, signedness })
}

pub fn load(nodes: &mut Nodes, pointer: Node, piece: Piece) -> Node {
    load_as(nodes, pointer, piece, Signedness::Unsigned)
}

/// Stores as the next step.
pub fn store(nodes: &mut Nodes, pointer: Node, piece: Piece, value: Node) {
    let address = address(nodes, pointer, piece.offset);
    let store = nodes.store(Store { address, access: piece.access, value });
    nodes.perform(store);
}

/// The bits of the piece, whatever its type, as an integer of this width.
pub fn load_bits(nodes: &mut Nodes, pointer: Node, piece: Piece, width: Width) -> Node {
    let value = load(nodes, pointer, piece);
    let bits = nodes.reinterpret(value, piece.access.type_().width().into());
    nodes.resize(bits, width)
}

/// Stores the low bits of an integer as the next step.
pub fn store_bits(nodes: &mut Nodes, pointer: Node, piece: Piece, bits: Node) {
    let bits = nodes.resize(bits, piece.access.type_().width());
    let value = nodes.reinterpret(bits, piece.access.type_());
    store(nodes, pointer, piece, value);
}

/// Moves an integer's bits up, or down if the count is negative. Zeros come in.
pub fn shifted(nodes: &mut Nodes, bits: Node, count: i32) -> Node {
    let operator = if count < 0 {
        BinaryOperator::ShiftRight(Signedness::Unsigned)
    } else {
        BinaryOperator::ShiftLeft
    };
    nodes.apply_constant(nodes[bits].type_.width(), operator, bits, count.abs().into())
}

/// Copies `size` bytes, of which only the `pieces` matter if they are given. Yields `to`.
pub fn copy(
    nodes: &mut Nodes,
    helpers: &Helpers,
    [to, from]: [Node; 2],
    size: u32,
    pieces: Option<&[Piece]>,
) -> Node {
    if pieces.is_none() && size > INLINE_BYTES {
        return call(nodes, helpers[Helper::Move], to, from, size);
    }
    let pieces = pieces.map_or_else(|| words(0..size).collect(), <[Piece]>::to_vec);
    nodes.bind(to, |nodes, to| {
        nodes.share(from, |nodes, from| {
            let start = nodes.open();
            // Two words that are read before they are written can be moved as one vector.
            for pair in pieces.chunks(2) {
                let mut values = SmallVec::<[Node; 2]>::new();
                for &piece in pair {
                    let value = load(nodes, from, piece);
                    values.push(nodes.keep(value));
                }
                pair.iter().zip(values).for_each(|(&piece, value)| store(nodes, to, piece, value));
            }
            nodes.close(start, to)
        })
    })
}

/// The pieces of a copy that must happen. A larger copy is a call, which is never left out.
pub fn volatile_words(size: u32) -> Option<Pieces> {
    let volatile = |mut piece: Piece| {
        piece.access.volatile = true;
        piece
    };
    (size <= INLINE_BYTES).then(|| words(0..size).map(volatile).collect())
}

/// Sets a range of the bytes after `to`, which is evaluated for each of them.
pub fn fill(nodes: &mut Nodes, helpers: &Helpers, to: Node, bytes: Range<u32>, byte: u8) -> Node {
    if bytes.end - bytes.start > INLINE_BYTES {
        let (start, byte) = (offset_by(nodes, to, bytes.start), nodes.number(W32, byte.into()));
        return call(nodes, helpers[Helper::Fill], start, byte, bytes.end - bytes.start);
    }
    words(bytes).fold(to, |before, Piece { offset, access }| {
        let value = nodes.number(access.size().width(), i64::from_le_bytes([byte; 8]));
        let address = address(nodes, to, offset);
        let store = nodes.store(Store { address, access, value });
        nodes.sequence(before, store)
    })
}

/// Ranges that include all of `0..size` that is not `covered`. They are cut where the `pieces`
/// meet, so that a field is written as it will be read.
pub fn gaps(mut covered: Vec<Range<u32>>, size: u32, pieces: Option<&[Piece]>) -> Vec<Range<u32>> {
    const MOST_GAPS: usize = 16;
    let edges = |piece: &Piece| [piece.offset, piece.offset + piece.access.size().bytes()];
    covered
        .extend(pieces.into_iter().flatten().flat_map(edges).chain([size]).map(|edge| edge..edge));
    covered.sort_unstable_by_key(|range| range.start);
    let (mut gaps, mut reached) = (Vec::new(), 0);
    for range in covered {
        if reached < range.start {
            gaps.push(reached..range.start);
        }
        reached = reached.max(range.end);
    }
    if gaps.len() > MOST_GAPS {
        gaps.clear();
        gaps.push(0..size);
    }
    gaps
}

fn call(nodes: &mut Nodes, helper: Symbol, to: Node, source: Node, size: u32) -> Node {
    let arguments = smallvec![to, source, nodes.number(W64, size.into())];
    let signature =
        Signature::of_values(&[W64.into(), nodes[source].type_, W64.into()], &[W64.into()]);
    nodes.call(Call { callee: Callee::Direct(helper), arguments, signature })
}
