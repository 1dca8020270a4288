//! The DWARF 4 that tells a debugger which function an address is in, and which inlined calls.
//! The assembler makes the line table. Variables and types are not described.
//!
//! The start of the file opens the compilation unit, each function adds its entries and its range
//! of addresses, and the end of the file closes it.

use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use super::output::Output;
use crate::back::assembly::{Section, SectionContents, Statement};
use crate::back::x86::{DebugPart, Label};
use crate::base::ir::Size::{Byte, Long, Quad, Word};
use crate::base::ir::{Linkage, Symbol};
use crate::base::listing::Context;
use crate::base::settings::Settings;
use crate::base::source::{InlinedCall, Position};

const ABBREVIATIONS: Section = Section::new(".debug_abbrev", SectionContents::Notes);
const INFO: Section = Section::new(".debug_info", SectionContents::Notes);
const LINES: Section = Section::new(".debug_line", SectionContents::Notes);
const RANGES: Section = Section::new(".debug_ranges", SectionContents::Notes);

/// A kind of entry. Each may have children.
struct Abbreviation {
    name: &'static str,
    number: u8,
    tag: u8,
    attributes: &'static [Attribute],
}

/// DWARF's numbers for an attribute and for its form.
type Attribute = [u8; 2];

const ADDRESS: u8 = 0x01;
const FOUR_BYTES: u8 = 0x06;
const STRING: u8 = 0x08;
const ONE_BYTE: u8 = 0x0b;
const FLAG: u8 = 0x0c;
const SECTION_OFFSET: u8 = 0x17;

const NAME: Attribute = [0x03, STRING];
const LINE_TABLE: Attribute = [0x10, SECTION_OFFSET];
const START: Attribute = [0x11, ADDRESS];
const END: Attribute = [0x12, ADDRESS];
const LANGUAGE: Attribute = [0x13, ONE_BYTE];
const DIRECTORY: Attribute = [0x1b, STRING];
const PRODUCER: Attribute = [0x25, STRING];
const FILE: Attribute = [0x3a, FOUR_BYTES];
const LINE: Attribute = [0x3b, FOUR_BYTES];
const EXTERNAL: Attribute = [0x3f, FLAG];
const RANGE_LIST: Attribute = [0x55, SECTION_OFFSET];
const CALL_FILE: Attribute = [0x58, FOUR_BYTES];
const CALL_LINE: Attribute = [0x59, FOUR_BYTES];

const UNIT: Abbreviation = Abbreviation {
    name: "compile_unit",
    number: 1,
    tag: 0x11,
    attributes: &[PRODUCER, LANGUAGE, NAME, DIRECTORY, START, RANGE_LIST, LINE_TABLE],
};
const SUBPROGRAM: Abbreviation = Abbreviation {
    name: "subprogram",
    number: 2,
    tag: 0x2e,
    attributes: &[NAME, START, END, FILE, LINE, EXTERNAL],
};
const INLINED_CALL: Abbreviation = Abbreviation {
    name: "inlined_subroutine",
    number: 3,
    tag: 0x1d,
    attributes: &[NAME, START, END, CALL_FILE, CALL_LINE],
};

const VERSION: i64 = 4;
const C99: i64 = 12;
const END_OF_LIST: Statement = Statement::Integer(Byte, 0);

impl Abbreviation {
    fn define(&self) -> impl Iterator<Item = Statement> {
        let has_children = 1;
        let head =
            [Statement::Integer(Byte, self.tag.into()), Statement::Integer(Byte, has_children)];
        let attributes = self.attributes.iter().chain(&[[0, 0]]);
        let attributes =
            attributes.map(|&pair| Statement::Integer(Word, u16::from_le_bytes(pair).into()));
        self.start_entry().into_iter().chain(head).chain(attributes)
    }

    fn start_entry(&self) -> [Statement; 2] {
        [Statement::Integer(Byte, self.number.into()), Statement::Remark(self.name.into())]
    }
}

pub fn open_unit(context: Context, settings: &Settings) -> Vec<Statement> {
    let sources = context.sources;
    let spell = |path: &Path| settings.debug_prefixes.apply(path).as_os_str().as_bytes().into();
    let start = |section, part| [Statement::Section(section), Statement::Label(Label::Debug(part))];
    let mut statements: Vec<_> = sources
        .file_names()
        .map(|(file, path)| Statement::File(file.raw() + 1, spell(path)))
        .collect();
    statements.extend(start(ABBREVIATIONS, DebugPart::Abbreviations));
    statements.extend([UNIT, SUBPROGRAM, INLINED_CALL].iter().flat_map(Abbreviation::define));
    statements.push(END_OF_LIST);
    statements.extend(start(LINES, DebugPart::Lines));
    statements.extend(start(RANGES, DebugPart::Ranges));
    statements.extend([
        Statement::Section(INFO),
        Statement::LengthUpTo(Label::Debug(DebugPart::End)),
        Statement::Integer(Word, VERSION),
        Statement::SectionOffset(Label::Debug(DebugPart::Abbreviations)),
        Statement::Integer(Byte, Quad.bytes().into()),
    ]);
    let main = sources.saved_line(sources.start_of_main()).map(|(file, _)| sources.path(file));
    statements.extend(UNIT.start_entry());
    statements.extend([
        Statement::String(concat!("minicc ", env!("CARGO_PKG_VERSION")).as_bytes().into()),
        Statement::Integer(Byte, C99),
        Statement::String(main.map(spell).unwrap_or_default()),
        Statement::String(std::env::current_dir().as_deref().map(spell).unwrap_or_default()),
        // The ranges count from this address.
        Statement::Integer(Quad, 0),
        Statement::SectionOffset(Label::Debug(DebugPart::Ranges)),
        Statement::SectionOffset(Label::Debug(DebugPart::Lines)),
    ]);
    statements
}

pub fn close_unit() -> Vec<Statement> {
    vec![
        Statement::Section(RANGES),
        Statement::Integer(Quad, 0),
        Statement::Integer(Quad, 0),
        Statement::Section(INFO),
        END_OF_LIST,
        Statement::Label(Label::Debug(DebugPart::End)),
    ]
}

/// The entries of one function, which grow as its code is written. Each unbroken stretch of an
/// inlined call's code is an entry.
pub struct Subprogram<'a> {
    context: Context<'a>,
    entries: Vec<Statement>,
    /// The inlined calls around the last instruction, each with the number of its range.
    open: Vec<(InlinedCall, u32)>,
    /// How many ranges there are. The first is the function's own.
    count: u32,
}

impl<'a> Subprogram<'a> {
    pub fn open(out: &mut Output, function: Symbol, context: Context<'a>) -> Subprogram<'a> {
        let mut this = Subprogram { context, entries: Vec::new(), open: Vec::new(), count: 0 };
        this.begin_entry(out, &SUBPROGRAM, function, out.position);
        let is_external = context.symbols[function].linkage == Linkage::Exported;
        this.entries.push(Statement::Integer(Byte, is_external.into()));
        this
    }

    /// Notes where the next instructions come from, and tells whether that enters or leaves a call.
    pub fn reach(&mut self, out: &mut Output) -> bool {
        let calls = self.context.sources.inlinings.calls_around(out.position);
        let shared =
            self.open.iter().zip(&calls).take_while(|((open, _), call)| open == *call).count();
        let is_change = shared < self.open.len().max(calls.len());
        self.leave_calls(out, shared);
        for &call in &calls[shared..] {
            self.open.push((call, self.count));
            self.begin_entry(out, &INLINED_CALL, call.callee, call.position);
        }
        is_change
    }

    pub fn close(mut self, out: &mut Output) {
        self.leave_calls(out, 0);
        self.end_entry(out, 0);
        out.aside(INFO, self.entries);
        out.aside(RANGES, range(0));
    }

    fn leave_calls(&mut self, out: &mut Output, kept: usize) {
        for (_, number) in self.open.split_off(kept).into_iter().rev() {
            self.end_entry(out, number);
        }
    }

    /// Both kinds of entry start with a name, a range of addresses and a line.
    fn begin_entry(
        &mut self,
        out: &mut Output,
        abbreviation: &Abbreviation,
        name: Symbol,
        position: Position,
    ) {
        out.add(Statement::Label(Label::RangeStart(self.count)));
        let location = self.context.sources.locate(position);
        let place = location.map_or([0, 0], |location| [location.file.raw() + 1, location.line]);
        self.entries.extend(abbreviation.start_entry());
        self.entries.push(Statement::String(self.context.label(name).as_bytes().into()));
        self.entries.extend(range(self.count));
        self.entries.extend(place.map(|number| Statement::Integer(Long, number.into())));
        self.count += 1;
    }

    fn end_entry(&mut self, out: &mut Output, number: u32) {
        out.add(Statement::Label(Label::RangeEnd(number)));
        self.entries.push(END_OF_LIST);
    }
}

fn range(number: u32) -> [Statement; 2] {
    [Label::RangeStart(number), Label::RangeEnd(number)].map(Statement::Address)
}
