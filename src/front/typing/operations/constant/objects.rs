//! Reads a constant back out of the initial data of a static object.

use super::value::{Constant, Number};
use crate::base::ir::{Datum, Piece};
use crate::front::typing::types::{Bits, Type, Types};

/// The scalar of this type at `offset`, or the bit-field there. `None` for a part of an address.
pub fn read(
    types: &Types,
    pieces: &[Piece],
    offset: u32,
    type_: Type,
    bits: Option<Bits>,
) -> Option<Constant> {
    if let Some(Bits { shift, width }) = bits {
        let bytes = bytes_at(pieces, offset, u32::from(shift + width).div_ceil(8))?;
        let (high, spare) = (bytes << (128 - shift - width), 128 - width);
        let value = if types.is_signed(type_) {
            high.cast_signed() >> spare
        } else {
            (high >> spare).cast_signed()
        };
        return Some(Constant::integer(value));
    }
    let part = types.real_type(type_);
    let number =
        |offset| Some(Number::from_bits(types, bytes_at(pieces, offset, types.size(part))?, part));
    match from(pieces, offset).first() {
        Some(&Piece { offset: start, datum: Datum::Address { symbol, offset: addend } })
            if start == offset =>
        {
            Constant::Address { symbol, offset: addend }.convert(types, Type::VOID_POINTER, type_)
        }
        _ if part == type_ => number(offset).map(Constant::Number),
        _ => Some(Constant::Complex(number(offset)?, number(offset + types.size(part))?)),
    }
}

/// The pieces that end after `offset`.
fn from(pieces: &[Piece], offset: u32) -> &[Piece] {
    &pieces[pieces.partition_point(|piece| piece.offset + piece.datum.size() <= offset)..]
}

fn bytes_at(pieces: &[Piece], offset: u32, size: u32) -> Option<u128> {
    let (mut bytes, end) = ([0; 16], offset + size);
    for piece in from(pieces, offset).iter().take_while(|piece| piece.offset < end) {
        for at in piece.offset.max(offset)..end.min(piece.offset + piece.datum.size()) {
            let within = (at - piece.offset) as usize;
            bytes[(at - offset) as usize] = match &piece.datum {
                Datum::Integer { value, .. } => value.to_le_bytes()[within],
                Datum::Bytes(text) => text[within],
                Datum::Address { .. } => return None,
            };
        }
    }
    Some(u128::from_le_bytes(bytes))
}
