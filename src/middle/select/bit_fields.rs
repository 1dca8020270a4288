//! Reads and writes bit-fields. Only the bytes that hold the field are touched, so a neighbour that
//! another thread writes, or the end of a packed struct, is safe.

use super::aggregates::{self, shifted};
use super::layout::{Piece, byte_count, words};
use super::nodes::{Node, Nodes};
use crate::base::algebra::Terms;
use crate::base::ir::BinaryOperator::{And, Or, ShiftLeft, ShiftRight};
use crate::base::ir::Width::{self, W32, W64};
use crate::base::ir::{Extension, Operation, Signedness, Size};
use crate::front::typing::types::Bits;

#[derive(Clone, Copy)]
pub struct BitField {
    /// Points to its first byte, and may be evaluated many times.
    pub pointer: Node,
    pub bits: Bits,
    pub signedness: Signedness,
    pub volatile: bool,
}

impl BitField {
    /// The width in which the field's bytes are worked on.
    fn working_width(self) -> Width {
        if byte_count(self.bits) > 4 { W64 } else { W32 }
    }

    /// Each access, with the place of its lowest bit counted from the field's lowest.
    fn pieces(self) -> impl Iterator<Item = (Piece, i32)> {
        words(0..byte_count(self.bits)).map(move |mut piece| {
            piece.access.volatile = self.volatile;
            (piece, 8 * piece.offset as i32 - i32::from(self.bits.shift))
        })
    }

    pub fn read(self, nodes: &mut Nodes, result: Width) -> Node {
        let width = self.working_width();
        let mut all = nodes.number(width, 0);
        for (piece, place) in self.pieces() {
            let bits = aggregates::load_bits(nodes, self.pointer, piece, width);
            let bits = shifted(nodes, bits, place);
            all = nodes.apply(width, Or, all, bits);
        }
        self.cut(nodes, all, result)
    }

    /// Takes the steps that store the value, which may be evaluated many times. Gives what the
    /// field then holds.
    pub fn write(self, nodes: &mut Nodes, value: Node) -> Node {
        let (width, result) = (self.working_width(), nodes[value].type_.width());
        let value = nodes.resize(value, width);
        let field_mask = ((1u128 << self.bits.width) - 1) << self.bits.shift;
        for (piece, place) in self.pieces() {
            let size = piece.access.size();
            let mask = size.zero_extend((field_mask >> (8 * piece.offset)) as i64);
            let mut new = shifted(nodes, value, -place);
            if size.sign_extend(mask) != -1 {
                let old = aggregates::load_bits(nodes, self.pointer, piece, width);
                let others = nodes.apply_constant(width, And, old, !mask);
                let own = nodes.apply_constant(width, And, new, mask);
                new = nodes.apply(width, Or, others, own);
            }
            aggregates::store_bits(nodes, self.pointer, piece, new);
        }
        self.cut(nodes, value, result)
    }

    /// The number that the field's share of these low bits stands for.
    fn cut(self, nodes: &mut Nodes, bits: Node, result: Width) -> Node {
        let width = self.working_width();
        let unused = i64::from(width.bits()) - i64::from(self.bits.width);
        let value = match self.signedness {
            Signedness::Signed => {
                let high = nodes.apply_constant(width, ShiftLeft, bits, unused);
                nodes.apply_constant(width, ShiftRight(Signedness::Signed), high, unused)
            }
            Signedness::Unsigned => {
                nodes.apply_constant(width, And, bits, (width.unsigned(-1) >> unused) as i64)
            }
        };
        if width >= result {
            return nodes.resize(value, result);
        }
        let extension = Extension { from: Size::Long, signedness: self.signedness };
        nodes.build(result, Operation::Extend(extension, value))
    }
}
