//! Parses the initial value of data.

use super::cursor::Cursor;
use super::symbols::SymbolTable;
use super::syntax::{ValueKind, Word};
use super::{Parsed, mistake};
use crate::base::ir::{Datum, Piece, Size, ValueType};
use crate::base::source::limits;
use crate::base::vocabulary::SIZES;

#[derive(Default)]
pub struct Contents {
    pub pieces: Vec<Piece>,
    /// In bytes, with any zeros at the end.
    pub length: u32,
    pub ends_in_string: bool,
}

pub fn contents<'a>(cursor: &mut Cursor<'a>, symbols: &mut SymbolTable<'a>) -> Parsed<Contents> {
    let mut contents = Contents::default();
    cursor.skip_empty_lines();
    cursor.list(|cursor| {
        let (start, offset) = (*cursor, contents.length);
        contents.ends_in_string = cursor.rest.starts_with('"');
        if cursor.eat("zeros") {
            contents.length += cursor.integer_in(0..=limits::STATIC_SIZE as u32)?;
        } else {
            let datum = datum(cursor, symbols)?;
            contents.length += datum.size();
            contents.pieces.push(Piece { offset, datum });
        }
        if u64::from(contents.length) > limits::STATIC_SIZE {
            return mistake(cursor.since(start), "this takes the data over the limit on its size");
        }
        Ok(())
    })?;
    Ok(contents)
}

fn datum<'a>(cursor: &mut Cursor<'a>, symbols: &mut SymbolTable<'a>) -> Parsed<Datum> {
    if cursor.rest.starts_with('"') {
        return Ok(Datum::Bytes(cursor.bytes()?.into()));
    }
    let start = *cursor;
    let integer = |size: Size, value| Datum::Integer { size: size.bytes() as u8, value };
    Ok(match cursor.value()?.kind {
        ValueKind::Integer(number) => integer(integer_size(cursor, start, number)?, number),
        ValueKind::Decimal(number) => integer(Size::Quad, number.to_bits() as i64),
        ValueKind::Bits(ValueType::Vector, bits) => Datum::Bytes(bits.to_le_bytes().into()),
        ValueKind::Bits(type_, bits) => integer(type_.size(), bits as i64),
        ValueKind::Address(text) => {
            let symbol = symbols.mention(Word { text, span: cursor.since(start) })?;
            let sign = if cursor.eat("-") { -1 } else { cursor.eat("+").into() };
            let distance = if sign == 0 { 0 } else { cursor.integer_in(i64::MIN..=i64::MAX)? };
            Datum::Address { symbol, offset: distance.wrapping_mul(sign) }
        }
        ValueKind::Pseudo(_) => return start.expected("a number, a string, an address or `zeros`"),
    })
}

/// The size that follows a number, which was read from `start`.
fn integer_size(cursor: &mut Cursor, start: Cursor, number: i64) -> Parsed<Size> {
    let Some(suffix) = cursor.suffix() else { return Ok(Size::Quad) };
    let Some(size) = SIZES.into_iter().find(|size| format!("i{}", size.bits()) == suffix.text)
    else {
        return mistake(suffix.span, "the size of an integer is `i8`, `i16`, `i32` or `i64`");
    };
    match [size.sign_extend(number), size.zero_extend(number)].contains(&number) {
        true => Ok(size),
        false => {
            mistake(cursor.since(start), format!("{number} does not fit in {} bits", size.bits()))
        }
    }
}
