//! What all our uses of gimli share.

use gimli::write::{EndianVec, LineProgram, LineString, RelocateWriter, Relocation};
use gimli::{Encoding, Format, LineEncoding, LittleEndian};

use super::x86::{Register, RegisterClass};

/// The GNU assembler makes the line table of `.loc` directives in this version.
pub const ENCODING: Encoding = Encoding { format: Format::Dwarf32, version: 4, address_size: 8 };

/// Why gimli has no error to give.
pub const WRITTEN: &str = "the description is well formed, and memory takes it";

/// Takes the bytes of a section, and notes which of them are addresses.
#[derive(Clone)]
pub struct Recorder {
    bytes: EndianVec<LittleEndian>,
    pub relocations: Vec<Relocation>,
}

impl Recorder {
    pub fn bytes(&self) -> &[u8] {
        self.bytes.slice()
    }
}

impl Default for Recorder {
    fn default() -> Recorder {
        Recorder { bytes: EndianVec::new(LittleEndian), relocations: Vec::new() }
    }
}

impl RelocateWriter for Recorder {
    type Writer = EndianVec<LittleEndian>;

    fn writer(&self) -> &Self::Writer {
        &self.bytes
    }

    fn writer_mut(&mut self) -> &mut Self::Writer {
        &mut self.bytes
    }

    fn relocate(&mut self, relocation: Relocation) {
        self.relocations.push(relocation);
    }
}

/// An empty line table. In DWARF 4, only the unit names the folder and the main file.
pub fn line_program() -> LineProgram {
    let unused = || LineString::String(Vec::new());
    LineProgram::new(ENCODING, LineEncoding::default(), unused(), None, unused(), None)
}

/// The System V supplement numbers the first eight registers in an order of its own.
pub fn register(register: Register) -> gimli::Register {
    gimli::Register(match (register.class(), register.number()) {
        (RegisterClass::General, low @ ..8) => [0, 2, 1, 3, 7, 6, 4, 5][usize::from(low)],
        (RegisterClass::General, high) => high.into(),
        (RegisterClass::Sse, number) => 17 + u16::from(number),
    })
}
