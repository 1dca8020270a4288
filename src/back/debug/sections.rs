//! The sections of debugging information, as statements.

use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use gimli::SectionId;
use gimli::write::{DwarfUnit, RelocationTarget, Sections};

use crate::back::assembly::{Section, SectionContents, Statement};
use crate::back::dwarf::{Recorder, WRITTEN, line_program};
use crate::back::x86::Label;
use crate::base::ir::Size::{Byte, Long, Quad, Word};
use crate::base::ir::Symbol;
use crate::base::listing::Context;
use crate::base::settings::Settings;

/// gimli walks nested scopes by recursion, and they may be thousands deep.
const STACK: usize = 32 << 20;

/// What an address in the entries stands for.
#[derive(Clone, Copy)]
pub enum Referent {
    Label(Label),
    InThread(Symbol),
}

/// Numbers the files for the line table, from one.
pub fn source_files(context: Context, settings: &Settings) -> impl Iterator<Item = Statement> {
    let files = context.sources.file_names();
    files.map(|(file, path)| Statement::File(file.raw() + 1, spell_path(path, settings).into()))
}

/// `#line` can give a name that DWARF cannot hold: an empty one, or one with a zero byte.
pub fn spell_path(path: &Path, settings: &Settings) -> Vec<u8> {
    let mut bytes = settings.debug_prefixes.apply(path).as_os_str().as_bytes().to_vec();
    bytes.retain(|&byte| byte != 0);
    if bytes.is_empty() { b".".into() } else { bytes }
}

pub fn write(mut dwarf: DwarfUnit, referents: &[Referent]) -> Vec<Statement> {
    // gimli points the unit at a line table only if it has one of its own, which is then left out.
    dwarf.unit.line_program = line_program();
    dwarf.unit.line_program.end_sequence(0);
    let mut sections = Sections::new(Recorder::default());
    stacker::grow(STACK, || dwarf.write(&mut sections)).expect(WRITTEN);
    let mut statements = Vec::from(start(SectionId::DebugLine));
    for id in
        [SectionId::DebugAbbrev, SectionId::DebugInfo, SectionId::DebugLoc, SectionId::DebugRanges]
    {
        let section = sections.get_mut(id).expect("gimli writes it");
        if !section.bytes().is_empty() {
            statements.extend(start(id));
            add_contents(&mut statements, section, referents);
        }
    }
    statements
}

fn start(section: SectionId) -> [Statement; 3] {
    let switch = Statement::Section(Section::new(section.name(), SectionContents::Notes));
    [Statement::Paragraph, switch, Statement::Label(Label::Debug(section))]
}

fn add_contents(statements: &mut Vec<Statement>, section: &mut Recorder, referents: &[Referent]) {
    section.relocations.sort_by_key(|relocation| relocation.offset);
    let plain = |bytes: &[u8]| (!bytes.is_empty()).then(|| Statement::Bytes(bytes.into()));
    let mut done = 0;
    for relocation in &section.relocations {
        statements.extend(plain(&section.bytes()[done..relocation.offset]));
        done = relocation.offset + usize::from(relocation.size);
        statements.push(match relocation.target {
            RelocationTarget::Section(id) => {
                Statement::SectionOffset(Label::Debug(id), relocation.addend)
            }
            RelocationTarget::Symbol(number) => match referents[number] {
                Referent::Label(label) => Statement::Address(label, relocation.addend),
                Referent::InThread(symbol) => Statement::ThreadOffset(symbol),
            },
        });
    }
    statements.extend(plain(&section.bytes()[done..]));
}

/// The index from addresses to units, which gimli does not write and elfutils needs. Each function
/// comes with its number of lines.
pub fn address_ranges(functions: impl ExactSizeIterator<Item = (Symbol, usize)>) -> Vec<Statement> {
    const VERSION: i64 = 2;
    // The header, each function and the end take 16 bytes each. The length does not count itself.
    let length = 16 * (functions.len() as i64 + 2) - 4;
    let mut statements = Vec::from(start(SectionId::DebugAranges));
    statements.extend([
        Statement::Integer(Long, length),
        Statement::Integer(Word, VERSION),
        Statement::SectionOffset(Label::Debug(SectionId::DebugInfo), 0),
        Statement::Integer(Byte, Quad.bytes().into()),
        Statement::Bytes([0; 5].into()),
    ]);
    for (function, lines) in functions {
        let [from, to] = [0, lines as u32].map(|line| Label::Line(function, line));
        statements.extend([Statement::Address(from, 0), Statement::Distance(from, to)]);
    }
    statements.push(Statement::Bytes([0; 16].into()));
    statements
}
