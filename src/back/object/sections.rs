//! The sections of the file, which grow chunk by chunk.

use std::borrow::Cow;

use index_vec::IndexVec;
use object::elf::{self, SHF_ALLOC, SHF_EXECINSTR, SHF_MERGE, SHF_TLS, SHF_WRITE};
use object::write::elf::SectionHeader;
use rustc_hash::FxHashMap;

use super::encoding::pad_with_nops;
use crate::back::assembly::{Section, SectionContents};
use crate::base::support::index_type;

index_type!(pub SectionId);

#[derive(Clone, Copy)]
pub struct Place {
    pub section: SectionId,
    pub offset: u64,
}

#[derive(Default)]
pub struct Sections {
    pub all: IndexVec<SectionId, Joined>,
    by_name: FxHashMap<Cow<'static, str>, SectionId>,
}

pub struct Joined {
    pub name: Cow<'static, str>,
    /// Has the type, the flags, the alignment and the size.
    pub header: SectionHeader,
    /// Zeros follow, up to the size.
    pub bytes: Vec<u8>,
}

impl Sections {
    /// Adds some bytes and then some zeros, and tells where they start.
    pub fn append(&mut self, to: &Section, alignment: u32, more: &[u8], zeros: u32) -> Place {
        let section = self.find_or_add(to);
        let Joined { header, bytes, .. } = &mut self.all[section];
        let offset = header.sh_size.next_multiple_of(alignment.into());
        if !more.is_empty() {
            if to.contents == SectionContents::Code {
                bytes.resize(header.sh_size as usize, 0);
                pad_with_nops(bytes, offset as usize);
            }
            bytes.resize(offset as usize, 0);
            bytes.extend_from_slice(more);
        }
        header.sh_size = offset + more.len() as u64 + u64::from(zeros);
        header.sh_addralign = header.sh_addralign.max(alignment.into());
        // The program may name one section for things of several kinds.
        header.sh_flags |= flags(to.contents);
        if header.sh_type == elf::SHT_NOBITS && !bytes.is_empty() {
            header.sh_type = elf::SHT_PROGBITS;
        }
        Place { section, offset }
    }

    pub fn patch(&mut self, place: Place, bytes: &[u8]) {
        self.all[place.section].bytes[place.offset as usize..][..bytes.len()]
            .copy_from_slice(bytes);
    }

    fn find_or_add(&mut self, section: &Section) -> SectionId {
        self.by_name.get(&section.name).copied().unwrap_or_else(|| {
            let (name, header) = (section.name.clone(), header(section));
            self.by_name.insert(name.clone(), self.all.next_idx());
            self.all.push(Joined { name, header, bytes: Vec::new() })
        })
    }
}

/// ELF gives some names a meaning, which also holds for such as `.bss.buffer`.
fn header(section: &Section) -> SectionHeader {
    use SectionContents::*;
    let family = section.name.strip_prefix('.').and_then(|name| name.split('.').next());
    let (sh_type, implied) = match family.unwrap_or_default() {
        "text" | "init" | "fini" => (elf::SHT_PROGBITS, Code),
        "data" => (elf::SHT_PROGBITS, Variables),
        "tdata" => (elf::SHT_PROGBITS, ThreadVariables),
        "bss" | "noinit" => (elf::SHT_NOBITS, Zeros),
        "tbss" => (elf::SHT_NOBITS, ThreadZeros),
        "preinit_array" => (elf::SHT_PREINIT_ARRAY, Variables),
        "init_array" => (elf::SHT_INIT_ARRAY, Variables),
        "fini_array" => (elf::SHT_FINI_ARRAY, Variables),
        "note" if section.contents != Notes => (elf::SHT_NOTE, Notes),
        _ => (elf::SHT_PROGBITS, Notes),
    };
    let sh_entsize = match (sh_type, section.contents) {
        (elf::SHT_PREINIT_ARRAY | elf::SHT_INIT_ARRAY | elf::SHT_FINI_ARRAY, _) => 8,
        (_, Literals(size)) => size.into(),
        _ => 0,
    };
    SectionHeader { sh_type, sh_flags: flags(implied), sh_entsize, ..SectionHeader::default() }
}

fn flags(contents: SectionContents) -> elf::SectionFlags {
    use SectionContents::*;
    match contents {
        Code => SHF_ALLOC | SHF_EXECINSTR,
        Constants => SHF_ALLOC,
        Literals(_) => SHF_ALLOC | SHF_MERGE,
        Variables | Zeros => SHF_ALLOC | SHF_WRITE,
        ThreadVariables | ThreadZeros => SHF_ALLOC | SHF_WRITE | SHF_TLS,
        Notes => elf::SectionFlags::default(),
    }
}
