//! The parts of a file around its functions: what comes first, the static objects, and the end.

use super::sections::DataSections;
use super::symbols::scope;
use crate::back::assembly::{Fragment, Property, Section, SectionContents, Statement};
use crate::back::debug::source_files;
use crate::back::x86::Label;
use crate::base::ir::{Linkage, Object, Symbol, SymbolEntry};
use crate::base::listing::Context;
use crate::base::settings::Settings;

/// Its presence tells the linker that the stack need not be executable.
const STACK_NOTE: Section = Section::new(".note.GNU-stack", SectionContents::Notes);

/// `assembly` is what the program's `asm` declarations say.
pub fn file_start(assembly: &[String], context: Context, settings: &Settings) -> Fragment {
    let mut statements =
        if settings.debug_info { source_files(context, settings).collect() } else { Vec::new() };
    statements.push(Statement::Section(Section::TEXT));
    if !assembly.is_empty() {
        statements
            .extend(assembly.iter().map(|text| Statement::Verbatim(text.as_str().into(), None)));
        statements.push(Statement::Section(Section::TEXT));
    }
    Fragment { function: None, statements }
}

/// Defines the objects and the aliases among the symbols that are `used`, and declares the imports.
pub fn file_end(
    used: impl Iterator<Item = Symbol>,
    context: Context,
    settings: &Settings,
) -> Fragment {
    let mut definitions = Definitions {
        statements: Vec::new(),
        sections: DataSections::new(context.symbols, settings),
        current: None,
    };
    used.for_each(|symbol| definitions.symbol(symbol, &context.symbols[symbol]));
    definitions.statements.extend([Statement::Paragraph, Statement::Section(STACK_NOTE)]);
    Fragment { function: None, statements: definitions.statements }
}

struct Definitions<'a> {
    statements: Vec<Statement>,
    sections: DataSections<'a>,
    current: Option<Section>,
}

impl Definitions<'_> {
    fn symbol(&mut self, symbol: Symbol, entry: &SymbolEntry) {
        match (entry.placement.alias_of, entry.object()) {
            (Some(target), _) => {
                self.statements.extend(scope(symbol, entry));
                self.statements.push(Statement::Declare(symbol, Property::AliasOf(target)));
            }
            _ if entry.linkage == Linkage::Imported => self.statements.extend(scope(symbol, entry)),
            (
                None,
                Some(&Object { is_common: true, is_thread_local: false, size, alignment, .. }),
            ) => {
                self.statements.extend(scope(symbol, entry));
                self.statements
                    .push(Statement::Declare(symbol, Property::Common { size, alignment }));
            }
            (None, Some(object)) => self.object(symbol, entry, object),
            (None, None) => {}
        }
    }

    fn object(&mut self, symbol: Symbol, entry: &SymbolEntry, object: &Object) {
        let Definitions { statements, sections, current } = self;
        statements.push(Statement::Paragraph);
        let section = sections.choose(entry, object);
        if current.as_ref() != Some(&section) {
            statements.push(Statement::Section(current.insert(section).clone()));
        }
        statements.extend((object.alignment > 1).then_some(Statement::AlignData(object.alignment)));
        // The assembler keeps such a name out of the object file.
        if !entry.label.starts_with(".L") {
            statements.extend(scope(symbol, entry));
            let properties = [Property::Type, Property::Size(object.size)];
            statements.extend(properties.map(|property| Statement::Declare(symbol, property)));
        }
        statements.extend([Statement::Label(Label::Symbol(symbol)), Statement::Contents(symbol)]);
    }
}
