//! Parses a file: its version, its data, and the headings of its functions.

use super::cursor::Cursor;
use super::symbols::SymbolTable;
use super::syntax::{Body, File, Line, ValueKind, Word};
use super::{Parsed, calls, mistake, statements};
use crate::base::ir::{
    Datum, FunctionTraits, Linkage, Object, Parameter, Piece, Size, SymbolEntry, SymbolKind,
    ValueType,
};
use crate::base::notation::USUAL_ALIGNMENT;
use crate::base::source::{Diagnostic, Diagnostics, Span, limits};
use crate::base::vocabulary::SIZES;
use crate::middle::rtl::file::{
    DATA_FLAGS, FUNCTION_FLAGS, Flag, SYMBOL_FLAGS, VERSION, linkage_prefix,
};

/// Goes on at the next line after a mistake, and then gives `None`.
pub fn file<'a>(mut cursor: Cursor<'a>, diagnostics: &mut Diagnostics) -> Option<File<'a>> {
    let file = File { symbols: SymbolTable::default(), bodies: Vec::new(), assembly: Vec::new() };
    let mut parser = Parser { file, place: Place::Outside };
    version(&mut cursor).map_err(|error| diagnostics.report(*error)).ok()?;
    while !cursor.rest.is_empty() && !diagnostics.should_stop() {
        if let Err(error) = parser.line(&mut cursor).and_then(|()| line_end(&cursor)) {
            diagnostics.report(*error);
        }
        cursor.skip_line();
    }
    if diagnostics.has_errors() {
        return None;
    }
    parser.file.symbols.check_uses().map_err(|error| diagnostics.report(*error)).ok()?;
    Some(parser.file)
}

fn line_end(cursor: &Cursor) -> Parsed<()> {
    if cursor.is_at_line_end() { Ok(()) } else { cursor.expected("the end of the line") }
}

/// A file that names no version is of the first.
fn version(cursor: &mut Cursor) -> Parsed<()> {
    cursor.skip_empty_lines();
    let start = *cursor;
    if !cursor.eat("rtl") {
        return Ok(());
    }
    match cursor.integer_in(1..=u32::MAX)? {
        ..=VERSION => line_end(cursor),
        later => {
            let message = format!("this is RTL of version {later}, which needs a later minicc");
            let error = Diagnostic::error(cursor.since(start), message);
            Err(error.with_help(format!("this one reads up to version {VERSION}")).into())
        }
    }
}

struct Parser<'a> {
    file: File<'a>,
    place: Place,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Outside,
    /// In the last of the bodies.
    InBody,
    /// After a faulty declaration, which may have been a function's heading.
    Lost,
}

impl<'a> Parser<'a> {
    fn line(&mut self, cursor: &mut Cursor<'a>) -> Parsed<()> {
        while let Some(label) = cursor.attempt(statements::label) {
            self.add(Line::Label(label), label.span)?;
        }
        let start = *cursor;
        if cursor.is_at_line_end() {
            Ok(())
        } else if { start }.attempt(statements::targets).is_none() && { start }
            .eat_any(&["function", "data", "static", "extern", "asm"])
        {
            self.place = Place::Lost;
            self.place = self.declaration(cursor)?;
            Ok(())
        } else if self.place == Place::Outside {
            self.place = Place::Lost;
            cursor.expected("`function` or `data`")
        } else {
            let line = statements::line(cursor)?;
            self.add(line, cursor.since(start))
        }
    }

    fn add(&mut self, line: Line<'a>, span: Span) -> Parsed<()> {
        match (self.place, self.file.bodies.last_mut()) {
            (Place::InBody, Some(body)) => body.lines.push((line, span)),
            (Place::Lost, _) => {}
            _ => {
                self.place = Place::Lost;
                return mistake(span, "a label can stand only in a function");
            }
        }
        Ok(())
    }

    /// Tells where the next line is.
    fn declaration(&mut self, cursor: &mut Cursor<'a>) -> Parsed<Place> {
        if cursor.eat("asm") {
            self.file.assembly.push(cursor.text()?);
            return Ok(Place::Outside);
        }
        let is_next = |&linkage: &Linkage| cursor.eat(linkage_prefix(linkage).trim_end());
        let linkage = [Linkage::Local, Linkage::Imported].into_iter().find(is_next);
        let linkage = linkage.unwrap_or(Linkage::Exported);
        let kind = if cursor.eat("function") {
            SymbolKind::Function(FunctionTraits::default())
        } else if cursor.eat("data") {
            SymbolKind::Object(Object { alignment: USUAL_ALIGNMENT, ..Object::default() })
        } else {
            return cursor.expected("`function` or `data`");
        };
        let name = cursor.word("a name")?;
        self.file.symbols.mention(name)?;
        let entry =
            SymbolEntry { label: name.text.into(), linkage, placement: Default::default(), kind };
        match entry.kind {
            SymbolKind::Function(_) => self.function(cursor, name, entry),
            SymbolKind::Object(_) => self.data(cursor, name, entry).map(|()| Place::Outside),
        }
    }

    fn function(
        &mut self,
        cursor: &mut Cursor<'a>,
        name: Word<'a>,
        mut entry: SymbolEntry,
    ) -> Parsed<Place> {
        let heading = cursor.eat("(").then(|| calls::arguments(cursor, statements::target));
        let heading = heading.transpose()?;
        let results =
            cursor.eat_any(&["→", "->"]).then(|| cursor.list(Cursor::type_)).transpose()?;
        let is_inline = self.attributes(cursor, &mut entry)?;
        let has_body = is_defined_here(&entry);
        let symbol = self.file.symbols.declare(name, entry)?;
        if !has_body {
            return Ok(Place::Outside);
        }
        let Some((parameters, is_variadic)) = heading else {
            return cursor.expected("the parameters in brackets");
        };
        let parameter = |(passing, (name, type_)): (Option<_>, (_, Option<_>))| {
            (name, passing.unwrap_or(Parameter::Value(type_.unwrap_or(ValueType::I64))))
        };
        let parameters: Vec<_> = parameters.into_iter().map(parameter).collect();
        self.file.symbols.parameters.insert(symbol, parameters.iter().map(|one| one.1).collect());
        let lines = Vec::new();
        let body = Body { symbol, name, is_inline, parameters, is_variadic, results, lines };
        self.file.bodies.push(body);
        Ok(Place::InBody)
    }

    fn data(
        &mut self,
        cursor: &mut Cursor<'a>,
        name: Word<'a>,
        mut entry: SymbolEntry,
    ) -> Parsed<()> {
        let size =
            cursor.eat(":").then(|| statements::size(cursor, u32::MAX.into())).transpose()?;
        self.attributes(cursor, &mut entry)?;
        let (start, is_defined) = (*cursor, is_defined_here(&entry));
        let SymbolKind::Object(object) = &mut entry.kind else { unreachable!("it is data") };
        let mut length = 0;
        if cursor.eat("=") {
            cursor.skip_empty_lines();
            cursor.list(|cursor| self.item(cursor, &mut object.pieces, &mut length))?;
            if !is_defined || object.is_common {
                return mistake(cursor.since(start), "extern, alias and common data take no value");
            }
        } else if is_defined && size.is_none() {
            return cursor.expected("a size, such as `: 8 bytes`, or a value");
        }
        let ends_in_string = object.pieces.last().is_some_and(|last| {
            matches!(last.datum, Datum::Bytes(_)) && last.offset + last.datum.size() == length
        });
        object.size = size.unwrap_or(length + u32::from(ends_in_string));
        if length > object.size {
            return mistake(
                name.span,
                format!("its value takes {length} bytes, not {}", object.size),
            );
        }
        self.file.symbols.declare(name, entry).map(drop)
    }

    /// Adds one item of an initial value, which has `length` bytes so far.
    fn item(
        &mut self,
        cursor: &mut Cursor<'a>,
        pieces: &mut Vec<Piece>,
        length: &mut u32,
    ) -> Parsed<()> {
        let (start, offset) = (*cursor, *length);
        let size = if cursor.eat("zeros") {
            cursor.integer_in(0..=limits::STATIC_SIZE as u32)?
        } else {
            let datum = self.datum(cursor)?;
            let size = datum.size();
            pieces.push(Piece { offset, datum });
            size
        };
        *length += size;
        if u64::from(*length) > limits::STATIC_SIZE {
            return mistake(cursor.since(start), "this takes the data over the limit on its size");
        }
        Ok(())
    }

    fn datum(&mut self, cursor: &mut Cursor<'a>) -> Parsed<Datum> {
        if cursor.rest.starts_with('"') {
            return Ok(Datum::Bytes(cursor.bytes()?.into()));
        }
        let start = *cursor;
        let integer = |size: Size, value| Datum::Integer { size: size.bytes() as u8, value };
        Ok(match cursor.value()?.kind {
            ValueKind::Integer(number) => integer(integer_size(cursor, start, number)?, number),
            ValueKind::Decimal(number) => integer(Size::Quad, number.to_bits() as i64),
            ValueKind::Bits(ValueType::Vector, _) => return start.expected("a vector's lanes"),
            ValueKind::Bits(type_, bits) => integer(type_.size(), bits as i64),
            ValueKind::Address(text) => {
                let symbol = self.file.symbols.mention(Word { text, span: cursor.since(start) })?;
                let sign = if cursor.eat("-") { -1 } else { cursor.eat("+").into() };
                let distance =
                    if sign == 0 { 0 } else { cursor.integer_in(i64::MIN..=i64::MAX)? };
                Datum::Address { symbol, offset: distance.wrapping_mul(sign) }
            }
            ValueKind::Pseudo(_) => {
                return start.expected("a number, a string, an address or `zeros`");
            }
        })
    }

    /// Tells whether `inline` is among them, which belongs to a body and not to a symbol.
    fn attributes(&mut self, cursor: &mut Cursor<'a>, entry: &mut SymbolEntry) -> Parsed<bool> {
        let mut is_inline = false;
        if cursor.eat("[") {
            cursor.list_until("]", |cursor| {
                let says_inline = entry.function().is_some() && cursor.eat("inline");
                is_inline |= says_inline;
                if says_inline { Ok(()) } else { self.attribute(cursor, entry) }
            })?;
        }
        Ok(is_inline)
    }

    fn attribute(&mut self, cursor: &mut Cursor<'a>, entry: &mut SymbolEntry) -> Parsed<()> {
        let (name, placement) = (cursor.word("an attribute")?, &mut entry.placement);
        let priority = |cursor: &mut Cursor| match cursor.starts_number() {
            true => cursor.integer_in(0..=FunctionTraits::LAST),
            false => Ok(FunctionTraits::LAST),
        };
        match (name.text, &mut entry.kind) {
            ("section", _) => placement.section = Some(cursor.text()?.into()),
            ("alias", _) => {
                placement.alias_of = Some(self.file.symbols.mention(cursor.word("a name")?)?)
            }
            ("align", SymbolKind::Function(traits)) => traits.alignment = cursor.alignment()?,
            ("align", SymbolKind::Object(object)) => object.alignment = cursor.alignment()?,
            ("constructor", SymbolKind::Function(traits)) => {
                traits.constructor = Some(priority(cursor)?)
            }
            ("destructor", SymbolKind::Function(traits)) => {
                traits.destructor = Some(priority(cursor)?)
            }
            (flag, _) if set(SYMBOL_FLAGS, flag, placement) => {}
            (flag, kind) => {
                let (is_known, subject) = match kind {
                    SymbolKind::Function(traits) => {
                        (set(FUNCTION_FLAGS, flag, traits), "a function")
                    }
                    SymbolKind::Object(object) => (set(DATA_FLAGS, flag, object), "data"),
                };
                if !is_known {
                    return mistake(
                        name.span,
                        format!("`{flag}` is not an attribute of {subject}"),
                    );
                }
            }
        }
        Ok(())
    }
}

/// Tells whether there is such a flag.
fn set<T>(flags: &[Flag<T>], name: &str, subject: &mut T) -> bool {
    flags.iter().find(|flag| flag.name == name).map(|flag| (flag.set)(subject)).is_some()
}

fn is_defined_here(entry: &SymbolEntry) -> bool {
    entry.linkage != Linkage::Imported && entry.placement.alias_of.is_none()
}

/// The size that follows a number, which was read from `start`.
fn integer_size(cursor: &mut Cursor, start: Cursor, number: i64) -> Parsed<Size> {
    let Some(suffix) = cursor.suffix() else { return Ok(Size::Quad) };
    match SIZES.into_iter().find(|size| format!("i{}", size.bits()) == suffix.text) {
        Some(size) if [size.sign_extend(number), size.zero_extend(number)].contains(&number) => {
            Ok(size)
        }
        Some(size) => {
            mistake(cursor.since(start), format!("{number} does not fit in {} bits", size.bits()))
        }
        None => mistake(suffix.span, "the size of an integer is `i8`, `i16`, `i32` or `i64`"),
    }
}
