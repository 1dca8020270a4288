//! The two tables of DWARF that hold distances within the code: the unwind information, which is
//! what `.cfi_` directives make, and the line table, which is what `.loc` makes.

use std::collections::BTreeMap;

use gimli::write::{
    Address, CallFrameInstruction, CommonInformationEntry, DebugLine, EhFrame, FileId,
    FrameDescriptionEntry, FrameTable, LineProgram, LineString,
};
use gimli::{Encoding, X86_64};
use rustc_hash::FxHashMap;

use super::sections::{Place, SectionId, Sections};
use crate::back::assembly::{Row, Unwind};
use crate::back::dwarf::{ENCODING, Recorder, WRITTEN, line_program, register};
use crate::back::x86::Register;

/// To gimli, each section is a symbol.
fn address(place: Place) -> Address {
    Address::Symbol { symbol: place.section.index(), addend: place.offset as i64 }
}

#[derive(Default)]
pub struct Frames {
    finished: Vec<FrameDescriptionEntry>,
    /// Those of the function at hand.
    steps: Vec<(Place, Unwind)>,
}

impl Frames {
    pub fn add(&mut self, here: Place, unwind: Unwind) {
        let Unwind::End = unwind else { return self.steps.push((here, unwind)) };
        let start = self.steps[0].0;
        let since_start = |place: Place| (place.offset - start.offset) as u32;
        let mut entry = FrameDescriptionEntry::new(address(start), since_start(here));
        for (place, unwind) in self.steps.drain(..).skip(1) {
            entry.add_instruction(since_start(place), instruction(unwind));
        }
        self.finished.push(entry);
    }

    pub fn write(self) -> Option<Recorder> {
        if self.finished.is_empty() {
            return None;
        }
        // Here the size of an address says only what the entries are aligned to.
        let encoding = Encoding { version: 1, address_size: 4, ..ENCODING };
        let mut common = CommonInformationEntry::new(encoding, 1, -8, X86_64::RA);
        common.fde_address_encoding = gimli::DW_EH_PE_pcrel | gimli::DW_EH_PE_sdata4;
        common.add_instruction(instruction(Unwind::Frame(Register::Rsp, 8)));
        common.add_instruction(CallFrameInstruction::Offset(X86_64::RA, -8));
        let (mut table, mut section) = (FrameTable::default(), EhFrame(Recorder::default()));
        let common = table.add_cie(common);
        self.finished.into_iter().for_each(|entry| table.add_fde(common, entry));
        table.write_eh_frame(&mut section).expect(WRITTEN);
        Some(section.0)
    }
}

fn instruction(unwind: Unwind) -> CallFrameInstruction {
    use CallFrameInstruction::*;
    match unwind {
        Unwind::Frame(base, distance) => Cfa(register(base), distance as i32),
        Unwind::Base(base) => CfaRegister(register(base)),
        Unwind::Distance(distance) => CfaOffset(distance as i32),
        Unwind::Saved(saved, depth) => Offset(register(saved), -(depth as i32)),
        Unwind::Restored(saved) => Restore(register(saved)),
        Unwind::Start | Unwind::End => unreachable!("the two ends are no steps"),
    }
}

#[derive(Default)]
pub struct Lines {
    pub files: Vec<Box<[u8]>>,
    rows: BTreeMap<SectionId, Vec<(u64, Row)>>,
}

impl Lines {
    pub fn add(&mut self, here: Place, row: Row) {
        self.rows.entry(here.section).or_default().push((here.offset, row));
    }

    /// Each section is one sequence of rows.
    pub fn write(self, sections: &Sections) -> Option<Recorder> {
        if self.files.is_empty() {
            return None;
        }
        let mut program = line_program();
        let files = add_files(&mut program, &self.files);
        for (section, rows) in self.rows {
            let start = rows[0].0;
            program.set_address(address(Place { section, offset: start }));
            for (offset, Row { file, line, column, ends_prologue }) in rows {
                let row = program.row();
                (row.address_offset, row.file) = (offset - start, files[file as usize - 1]);
                (row.line, row.column) = (line.into(), column.into());
                row.prologue_end = ends_prologue;
                program.generate_row();
            }
            program.end_sequence(sections.all[section].header.sh_size - start);
        }
        let (mut section, (mut names, mut strings)) =
            (DebugLine(Recorder::default()), Default::default());
        program.write(&mut section, ENCODING, &mut names, &mut strings).expect(WRITTEN);
        Some(section.0)
    }
}

/// `-fdebug-prefix-map` can give two files one name. gimli would merge them and so renumber the
/// rest, unless they seem to be in different folders.
fn add_files(program: &mut LineProgram, paths: &[Box<[u8]>]) -> Vec<FileId> {
    let mut counts = FxHashMap::default();
    let add = |path: &[u8]| {
        let folder = match *counts.entry(path.to_vec()).and_modify(|count| *count += 1).or_insert(0)
        {
            0 => program.default_directory(),
            count => program.add_directory(LineString::String(b"./".repeat(count))),
        };
        program.add_file(LineString::String(path.into()), folder, None)
    };
    paths.iter().map(Box::as_ref).map(add).collect()
}
