//! Parses the attributes of a function or of data.

use super::cursor::Cursor;
use super::symbols::SymbolTable;
use super::{Parsed, mistake};
use crate::base::ir::{FunctionTraits, SymbolEntry, SymbolKind};
use crate::middle::rtl::attributes::{DATA_FLAGS, FUNCTION_FLAGS, Flag, SYMBOL_FLAGS};

/// Tells whether `inline` is among them, which belongs to a body and not to a symbol.
pub fn attributes<'a>(
    cursor: &mut Cursor<'a>,
    entry: &mut SymbolEntry,
    symbols: &mut SymbolTable<'a>,
) -> Parsed<bool> {
    let mut is_inline = false;
    if cursor.eat("[") {
        cursor.list_until("]", |cursor| {
            let says_inline = entry.function().is_some() && cursor.eat("inline");
            is_inline |= says_inline;
            if says_inline { Ok(()) } else { attribute(cursor, entry, symbols) }
        })?;
    }
    Ok(is_inline)
}

fn attribute<'a>(
    cursor: &mut Cursor<'a>,
    entry: &mut SymbolEntry,
    symbols: &mut SymbolTable<'a>,
) -> Parsed<()> {
    use SymbolKind::{Function, Object};
    let (name, placement) = (cursor.word("an attribute")?, &mut entry.placement);
    let unknown = |of| mistake(name.span, format!("`{}` is not an attribute of {of}", name.text));
    match (name.text, &mut entry.kind) {
        ("section", _) => placement.section = Some(cursor.text()?.into()),
        ("alias", _) => placement.alias_of = Some(symbols.mention(cursor.word("a name")?)?),
        ("align", Function(traits)) => traits.alignment = cursor.alignment()?,
        ("align", Object(object)) => object.alignment = cursor.alignment()?,
        ("constructor", Function(traits)) => traits.constructor = Some(priority(cursor)?),
        ("destructor", Function(traits)) => traits.destructor = Some(priority(cursor)?),
        (flag, _) if set(SYMBOL_FLAGS, flag, placement).is_some() => {}
        (flag, Function(traits)) => {
            set(FUNCTION_FLAGS, flag, traits).map_or(unknown("a function"), Ok)?
        }
        (flag, Object(object)) => set(DATA_FLAGS, flag, object).map_or(unknown("data"), Ok)?,
    }
    Ok(())
}

fn priority(cursor: &mut Cursor) -> Parsed<u16> {
    const LAST: u16 = FunctionTraits::LAST;
    if cursor.starts_number() { cursor.integer_in(0..=LAST) } else { Ok(LAST) }
}

/// Gives `None` if there is no such flag.
fn set<T>(flags: &[Flag<T>], name: &str, subject: &mut T) -> Option<()> {
    flags.iter().find(|flag| flag.name == name).map(|flag| (flag.set)(subject))
}
