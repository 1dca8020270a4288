//! Parses a file: its version, its declarations, and the lines that belong to each.

use super::attributes::attributes;
use super::cursor::Cursor;
use super::data::{self, Contents};
use super::symbols::SymbolTable;
use super::syntax::{Body, Line, Word};
use super::{Parsed, calls, mistake, statements};
use crate::base::ir::{
    FunctionTraits, Linkage, Object, Parameter, SymbolEntry, SymbolKind, ValueType,
};
use crate::base::notation::USUAL_ALIGNMENT;
use crate::base::source::{Diagnostic, Diagnostics, Span};
use crate::middle::rtl::attributes::linkage_prefix;
use crate::middle::rtl::file::VERSION;

pub struct File<'a> {
    pub symbols: SymbolTable<'a>,
    pub bodies: Vec<Body<'a>>,
    pub assembly: Vec<String>,
}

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
        } else if starts_declaration(start) {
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
        let is_inline = attributes(cursor, &mut entry, &mut self.file.symbols)?;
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
        attributes(cursor, &mut entry, &mut self.file.symbols)?;
        let (start, is_defined) = (*cursor, is_defined_here(&entry));
        let SymbolKind::Object(object) = &mut entry.kind else { unreachable!("it is data") };
        let mut contents = Contents::default();
        if cursor.eat("=") {
            contents = data::contents(cursor, &mut self.file.symbols)?;
            if !is_defined || object.is_common {
                return mistake(cursor.since(start), "extern, alias and common data take no value");
            }
        } else if is_defined && size.is_none() {
            return cursor.expected("a size, such as `: 8 bytes`, or a value");
        }
        let Contents { pieces, length, ends_in_string } = contents;
        let size = size.unwrap_or(length + u32::from(ends_in_string));
        if length > size {
            return mistake(name.span, format!("its value takes {length} bytes, not {size}"));
        }
        (object.size, object.pieces) = (size, pieces);
        self.file.symbols.declare(name, entry).map(drop)
    }
}

/// The same words may be names of pseudo-registers.
fn starts_declaration(mut cursor: Cursor) -> bool {
    cursor.attempt(statements::targets).is_none()
        && cursor.eat_any(&["function", "data", "static", "extern", "asm"])
}

fn is_defined_here(entry: &SymbolEntry) -> bool {
    entry.linkage != Linkage::Imported && entry.placement.alias_of.is_none()
}
