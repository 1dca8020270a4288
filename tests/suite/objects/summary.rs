//! All that an object file means, as facts that do not depend on the order of its parts.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use gimli::{BaseAddresses, CieOrFde, DebugLine, DebugLineOffset, EhFrame, UnwindSection};
use object::read::elf::{ElfFile64, ElfSection64, ElfSymbol64, SectionHeader};
use object::{
    LittleEndian, Object, ObjectSection, ObjectSymbol, RelocationTarget, SymbolKind, elf,
};

type File<'a> = ElfFile64<'a, LittleEndian>;
type Section<'a> = ElfSection64<'a, 'a, LittleEndian>;

pub struct Summary {
    /// Each subject, with its lines.
    facts: BTreeMap<String, Vec<String>>,
}

impl Summary {
    pub fn difference(&self, theirs: &Summary) -> Option<String> {
        let subjects: BTreeSet<_> = self.facts.keys().chain(theirs.facts.keys()).collect();
        subjects.into_iter().find_map(|subject| {
            let [ours, theirs] = [self, theirs]
                .map(|summary| summary.facts.get(subject).map_or(&[][..], |lines| lines));
            let index =
                (0..ours.len().max(theirs.len())).find(|&at| ours.get(at) != theirs.get(at))?;
            let (ours, theirs) = (ours.get(index), theirs.get(index));
            Some(format!("{subject}, line {index}\n  ours: {ours:?}\n    as: {theirs:?}"))
        })
    }
}

pub fn summarize(bytes: &[u8]) -> Summary {
    let file = File::parse(bytes).unwrap();
    let mut facts = BTreeMap::new();
    for section in file.sections().filter(has_meaning) {
        let (name, header) = (section.name().unwrap(), section.elf_section_header());
        let (type_, entry_size) = (header.sh_type(LittleEndian), header.sh_entsize(LittleEndian));
        let attributes = (type_, section.flags(), entry_size, section.align());
        facts.insert(format!("attributes of {name}"), lines([attributes]));
        facts.insert(format!("contents of {name}"), contents(&section));
        facts.insert(format!("relocations of {name}"), relocations(&file, &section));
    }
    // `as` adds the second whenever a relocation uses the table, but no linker needs it.
    let is_named = |name: &str| !name.starts_with(".L") && name != "_GLOBAL_OFFSET_TABLE_";
    for symbol in file.symbols().filter(|symbol| symbol.kind() != SymbolKind::Section) {
        let name = symbol.name().unwrap();
        if is_named(name) {
            let attributes = (place(&file, &symbol), symbol.size(), symbol.flags());
            facts.insert(format!("symbol {name}"), lines([attributes]));
        }
    }
    Summary { facts }
}

fn has_meaning(section: &Section) -> bool {
    let type_ = section.elf_section_header().sh_type(LittleEndian);
    let is_table = [elf::SHT_SYMTAB, elf::SHT_STRTAB, elf::SHT_RELA].contains(&type_);
    !is_table && (section.size() > 0 || section.name() == Ok(".note.GNU-stack"))
}

fn lines(items: impl IntoIterator<Item: Debug>) -> Vec<String> {
    items.into_iter().map(|item| format!("{item:x?}")).collect()
}

fn place(file: &File, symbol: &ElfSymbol64<LittleEndian>) -> String {
    let section = symbol.section_index().map(|index| file.section_by_index(index).unwrap());
    let name = section.as_ref().map(|section| section.name().unwrap().to_owned());
    let value = symbol.elf_symbol().st_value.get(LittleEndian);
    format!("{}+{value:x}", name.unwrap_or_else(|| format!("{:?}", symbol.section())))
}

fn contents(section: &Section) -> Vec<String> {
    let bytes = section.data().unwrap();
    match section.name().unwrap() {
        ".eh_frame" => frames(bytes),
        ".debug_line" => line_table(bytes),
        _ if bytes.is_empty() => lines([section.size()]),
        _ => lines(bytes.chunks(16).zip((0..).step_by(16))),
    }
}

/// The two tables have other lengths, so there only the order of the relocations counts.
fn relocations(file: &File, section: &Section) -> Vec<String> {
    let is_table = matches!(section.name().unwrap(), ".eh_frame" | ".debug_line");
    let mut relocations: Vec<_> = section.relocations().collect();
    relocations.sort_by_key(|&(offset, _)| offset);
    lines(relocations.into_iter().map(|(offset, relocation)| {
        let RelocationTarget::Symbol(index) = relocation.target() else { panic!("no symbol") };
        let symbol = file.symbol_by_index(index).unwrap();
        let name = symbol.name().unwrap();
        let name = if name.starts_with(".L") { ".L" } else { name };
        let target = (name, place(file, &symbol), relocation.addend());
        ((!is_table).then_some(offset), relocation.flags(), target)
    }))
}

/// For each function its length, and the rules that hold at each of its addresses.
fn frames(bytes: &[u8]) -> Vec<String> {
    let section = EhFrame::new(bytes, gimli::LittleEndian);
    let bases = BaseAddresses::default().set_eh_frame(0);
    let (mut entries, mut found) = (section.entries(&bases), Vec::new());
    let mut context = gimli::UnwindContext::new();
    while let Some(entry) = entries.next().unwrap() {
        let CieOrFde::Fde(entry) = entry else { continue };
        let entry = entry.parse(EhFrame::cie_from_offset).unwrap();
        let mut rows = entry.rows(&section, &bases, &mut context).unwrap();
        while let Some(row) = rows.next_row().unwrap() {
            let range =
                [row.start_address(), row.end_address()].map(|at| at - entry.initial_address());
            found.push(format!("{range:x?} {:?} {:?}", row.cfa(), lines(row.registers())));
        }
    }
    found
}

fn line_table(bytes: &[u8]) -> Vec<String> {
    let section = DebugLine::new(bytes, gimli::LittleEndian);
    let mut rows = section.program(DebugLineOffset(0), 8, None, None).unwrap().rows();
    let mut found = Vec::new();
    while let Some((header, row)) = rows.next_row().unwrap() {
        let file = row.file(header).unwrap();
        let parts = file.directory(header).into_iter().chain([file.path_name()]);
        let path = parts.map(|part| match part {
            gimli::AttributeValue::String(text) => text.to_string_lossy().into_owned(),
            other => panic!("{other:?} is no name"),
        });
        let place = (path.collect::<Vec<_>>().join("/"), row.line(), row.column());
        let flags = (row.is_stmt(), row.prologue_end(), row.end_sequence());
        found.push(format!("{:x} {place:?} {flags:?}", row.address()));
    }
    found
}
