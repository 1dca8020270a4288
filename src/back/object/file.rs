//! Joins the chunks of all the fragments, and settles what they ask of one another.

use gimli::write::RelocationTarget;
use object::elf::{self, R_X86_64_32, R_X86_64_64, R_X86_64_PC32, R_X86_64_PLT32};

use super::assemble::Assembled;
use super::chunk::{Chunk, Fixup, Mark};
use super::elf::{Anchor, Relocation};
use super::sections::{Place, SectionId, Sections};
use super::symbols::{Definition, EntryId, SymbolTable};
use super::tables::{Frames, Lines};
use crate::back::assembly::{Section, SectionContents};
use crate::back::dwarf::Recorder;
use crate::base::ir::{Symbol, Symbols};

const FRAMES: Section = Section::new(".eh_frame", SectionContents::Constants);
const LINES: Section = Section::new(".debug_line", SectionContents::Notes);

/// Returns the bytes of the object file.
pub fn write(fragments: impl IntoIterator<Item = Assembled>, symbols: &Symbols) -> Vec<u8> {
    let (sections, fixups, relocations) = Default::default();
    let mut file = File { sections, table: SymbolTable::new(symbols), fixups, relocations };
    let (mut frames, mut lines) = (Frames::default(), Lines::default());
    for Assembled { function, chunks, files } in fragments {
        lines.files.extend(files);
        chunks.iter().for_each(|chunk| file.add(chunk, function, &mut frames, &mut lines));
    }
    file.table.resolve_aliases();
    for (place, fixup) in std::mem::take(&mut file.fixups) {
        file.settle(place, fixup);
    }
    if let Some(table) = frames.write() {
        file.add_table(&FRAMES, 8, &table);
    }
    if let Some(table) = lines.write(&file.sections) {
        file.add_table(&LINES, 1, &table);
    }
    super::elf::write(&file.sections, &file.table.entries, file.relocations)
}

struct File<'a> {
    sections: Sections,
    table: SymbolTable<'a>,
    fixups: Vec<(Place, Fixup<EntryId>)>,
    relocations: Vec<Relocation>,
}

impl File<'_> {
    fn add(
        &mut self,
        chunk: &Chunk,
        function: Option<Symbol>,
        frames: &mut Frames,
        lines: &mut Lines,
    ) {
        let start =
            self.sections.append(&chunk.section, chunk.alignment, &chunk.bytes, chunk.zeros);
        for &(offset, mark) in &chunk.marks {
            let here = Place { offset: start.offset + u64::from(offset), ..start };
            match mark {
                Mark::Label(label) => {
                    let entry = self.table.find(function, label);
                    self.table.entries[entry].definition = Definition::At(here);
                }
                Mark::Fixup(fixup) => {
                    let entry = self.table.find(function, fixup.target);
                    self.fixups.push((here, fixup.aimed_at(entry)));
                }
                Mark::Distance(from, to) => {
                    let [from, to] = [from, to].map(|label| self.table.offset_of(function, label));
                    self.sections.patch(here, &(to - from).to_le_bytes());
                }
                Mark::Declare(symbol, property) => self.table.declare(symbol, property, here),
                Mark::Unwind(unwind) => frames.add(here, unwind),
                Mark::Line(row) => lines.add(here, row),
            }
        }
    }

    /// A distance within one section is filled in now. The rest is left to the linker.
    fn settle(&mut self, place: Place, mut fixup: Fixup<EntryId>) {
        if let Definition::AliasOf(other) = self.table.entries[fixup.target].definition {
            fixup.target = other;
        }
        let Some(target) = self.fixed_place(place, fixup) else {
            return self.relocate(place, fixup);
        };
        let type_ = if fixup.type_ == R_X86_64_PLT32 { R_X86_64_PC32 } else { fixup.type_ };
        let addend = target.offset as i64 + fixup.addend;
        if type_ == R_X86_64_PC32 && target.section == place.section {
            let distance = (addend - place.offset as i64) as i32;
            self.sections.patch(place, &distance.to_le_bytes());
        } else {
            let fixup = Fixup::new(type_, Anchor::Section(target.section), addend);
            self.relocations.push((place, fixup));
        }
    }

    /// The place of the target, unless the linker must know which symbol is meant: because another
    /// file may define it, because it gets an entry in a table, or because its section is merged.
    fn fixed_place(&self, from: Place, fixup: Fixup<EntryId>) -> Option<Place> {
        let entry = &self.table.entries[fixup.target];
        let Definition::At(place) = entry.definition else { return None };
        let is_merged = self.sections.all[place.section].header.sh_flags.contains(elf::SHF_MERGE);
        let is_plain =
            matches!(fixup.type_, R_X86_64_PC32 | R_X86_64_PLT32 | R_X86_64_32 | R_X86_64_64);
        let is_ours = entry.is_local() || fixup.is_direct_jump && place.section == from.section;
        (is_ours && is_plain && !is_merged).then_some(place)
    }

    fn relocate(&mut self, place: Place, fixup: Fixup<EntryId>) {
        let entry = &mut self.table.entries[fixup.target];
        entry.is_referenced = true;
        if matches!(
            fixup.type_,
            elf::R_X86_64_GOTTPOFF | elf::R_X86_64_TLSGD | elf::R_X86_64_TPOFF32
        ) {
            entry.type_ = elf::STT_TLS;
        }
        self.relocations.push((place, fixup.aimed_at(Anchor::Symbol(fixup.target))));
    }

    fn add_table(&mut self, section: &Section, alignment: u32, table: &Recorder) {
        let start = self.sections.append(section, alignment, table.bytes(), 0);
        for relocation in &table.relocations {
            let RelocationTarget::Symbol(index) = relocation.target else {
                unreachable!("these tables refer only to code")
            };
            let type_ = if relocation.eh_pe.is_some() { R_X86_64_PC32 } else { R_X86_64_64 };
            let place = Place { offset: start.offset + relocation.offset as u64, ..start };
            let anchor = Anchor::Section(SectionId::new(index));
            self.relocations.push((place, Fixup::new(type_, anchor, relocation.addend)));
        }
    }
}
