//! Changes the size of lanes. A value takes twice as many vectors each time that its lanes double.

use smallvec::SmallVec;

use super::writer::Writer;
use crate::base::ir::Signedness::{self, Signed, Unsigned};
use crate::base::ir::VectorOperator::{And, Greater, InterleaveHigh, InterleaveLow, Pack};
use crate::base::ir::{Lane, Size, VectorShift};
use crate::base::machine::vectors::VectorBuilder;
use crate::middle::rtl::Operand;

/// One value in all the iterations that are done at once, from the first on.
pub type Vectors = SmallVec<[Operand; 4]>;

/// What is known of the lanes that are to be made wider or narrower.
#[derive(Clone, Copy, PartialEq)]
pub enum Contents {
    /// Each is all ones or all zeros.
    Mask,
    /// Numbers that fit the narrower lanes with this signedness, or are to be saturated to them.
    Numbers(Signedness),
    /// Only the low bits matter.
    Bits,
}

pub fn resize(
    writer: &mut Writer,
    mut vectors: Vectors,
    mut size: Size,
    to: Size,
    contents: Contents,
) -> Vectors {
    while size < to {
        vectors =
            vectors.into_iter().flat_map(|vector| unpack(writer, vector, size, contents)).collect();
        size = Size::within(2 * size.bytes());
    }
    while size > to {
        vectors = vectors
            .chunks(2)
            .map(|pair| pack(writer, [pair[0], pair[1]], size, to, contents))
            .collect();
        size = Size::within(size.bytes() / 2);
    }
    vectors
}

fn unpack(writer: &mut Writer, vector: Operand, size: Size, contents: Contents) -> [Operand; 2] {
    let (lane, zero) = (Lane::Integer(size), writer.repeated(size, 0));
    let upper = match contents {
        Contents::Mask | Contents::Bits => vector,
        Contents::Numbers(Unsigned) => zero,
        Contents::Numbers(Signed) => writer.lanewise(Greater(Signed), lane, zero, vector),
    };
    [InterleaveLow, InterleaveHigh].map(|operator| writer.lanewise(operator, lane, vector, upper))
}

/// Halves the lanes, on the way to the size `goal`. The machine only packs with saturation.
fn pack(
    writer: &mut Writer,
    mut pair: [Operand; 2],
    size: Size,
    goal: Size,
    contents: Contents,
) -> Operand {
    let lane = Lane::Integer(size);
    let signedness = match (size, contents) {
        (Size::Quad, _) => return writer.low_halves(pair[0], pair[1]),
        (Size::Word, Contents::Numbers(Unsigned)) => Unsigned,
        (Size::Word, Contents::Bits) => {
            let mask = writer.repeated(size, 0xff);
            pair = pair.map(|vector| writer.lanewise(And, lane, vector, mask));
            Unsigned
        }
        (_, Contents::Bits) | (_, Contents::Numbers(Unsigned))
            if contents == Contents::Bits || goal == Size::Word =>
        {
            pair = pair.map(|vector| {
                let high = writer.shifted_by(VectorShift::Left, size, vector, 16);
                writer.shifted_by(VectorShift::Right(Signed), size, high, 16)
            });
            Signed
        }
        _ => Signed,
    };
    writer.lanewise(Pack(signedness), lane, pair[0], pair[1])
}
