//! Writes a relocatable ELF file. The program's sections are numbered from one, and each has the
//! symbol of the same number. The tables of symbols, relocations and names come after them.

use index_vec::{IndexVec, index_vec};
use object::write::elf::{Encoder, FileHeader, FileHeaderLayout, Rel, SectionHeader, Sym};
use object::{LittleEndian, elf};

use super::chunk::Fixup;
use super::sections::{Place, SectionId, Sections};
use super::symbols::{Definition, Entry, EntryId};
use crate::back::assembly::Binding;
use crate::base::ir::Visibility;

pub type Relocation = (Place, Fixup<Anchor>);

/// What a relocation counts from.
#[derive(Clone, Copy)]
pub enum Anchor {
    Section(SectionId),
    Symbol(EntryId),
}

type Entries<'a> = IndexVec<EntryId, Entry<'a>>;

/// A section that asks for more is aligned only in memory.
const FILE_ALIGNMENT: u64 = 16;

pub fn write(sections: &Sections, entries: &Entries, mut relocations: Vec<Relocation>) -> Vec<u8> {
    let encoder = Encoder::new(LittleEndian, true, elf::EM_X86_64);
    let bytes = vec![0; encoder.file_header_size() as usize];
    let mut writer = Writer { encoder, bytes, headers: Vec::new(), names: vec![0] };
    for section in &sections.all {
        writer.section(&[&section.name], section.header.clone(), &section.bytes);
    }
    let table = writer.next_number();
    let numbers = writer.symbols(sections, entries);
    relocations.sort_by_key(|(place, _)| place.section);
    for group in relocations.chunk_by(|first, second| first.0.section == second.0.section) {
        let section = group[0].0.section;
        let header = encoder.relocation_section_header(true);
        let header = SectionHeader { sh_link: table, sh_info: number(section), ..header };
        let contents = writer.relocations(group, &numbers);
        writer.section(&[".rela", &sections.all[section].name], header, &contents);
    }
    writer.finish()
}

fn number(section: SectionId) -> u32 {
    section.raw() + 1
}

struct Writer {
    encoder: Encoder<LittleEndian>,
    bytes: Vec<u8>,
    headers: Vec<SectionHeader>,
    /// Those of the sections.
    names: Vec<u8>,
}

impl Writer {
    fn next_number(&self) -> u32 {
        self.headers.len() as u32 + 1
    }

    fn section(&mut self, name: &[&str], header: SectionHeader, contents: &[u8]) {
        let sh_name = add_string(&mut self.names, name);
        let sh_offset = self.align(header.sh_addralign.min(FILE_ALIGNMENT));
        let sh_size = header.sh_size.max(contents.len() as u64);
        if header.sh_type != elf::SHT_NOBITS {
            self.bytes.extend_from_slice(contents);
            self.bytes.resize((sh_offset + sh_size) as usize, 0);
        }
        self.headers.push(SectionHeader { sh_name, sh_offset, sh_size, ..header });
    }

    fn align(&mut self, alignment: u64) -> u64 {
        self.bytes.resize(self.bytes.len().next_multiple_of(alignment as usize), 0);
        self.bytes.len() as u64
    }

    /// Returns the number that each entry has in the table, where the local ones must come first.
    fn symbols(&mut self, sections: &Sections, entries: &Entries) -> IndexVec<EntryId, u32> {
        let (mut numbers, mut names) = (index_vec![0; entries.len()], vec![0]);
        let of_section = |section| Sym {
            section: Some(number(section)),
            ..symbol(&Entry { type_: elf::STT_SECTION, ..Entry::default() }, elf::STB_LOCAL, 0)
        };
        let mut symbols = vec![symbol(&Entry::default(), elf::STB_LOCAL, 0)];
        symbols.extend(sections.all.indices().map(of_section));
        let listed = entries.indices().filter(|&id| entries[id].is_listed());
        let (local, global): (Vec<_>, Vec<_>) = listed.partition(|&id| entries[id].is_local());
        let local_count = (symbols.len() + local.len()) as u32;
        for id in local.into_iter().chain(global) {
            let entry = &entries[id];
            numbers[id] = symbols.len() as u32;
            symbols.push(symbol(entry, binding(entry), add_string(&mut names, &[entry.name])));
        }

        // A section's number goes in a second table if it is too large for the symbol's 16 bits.
        let (mut contents, mut large_numbers) = (Vec::new(), Vec::new());
        for symbol in &symbols {
            let large_number = self.encoder.symbol(&mut contents, symbol);
            large_numbers.extend(large_number.unwrap_or(0).to_le_bytes());
        }
        let (encoder, table) = (self.encoder, self.next_number());
        self.section(
            &[".symtab"],
            encoder.symtab_section_header(table + 1, local_count),
            &contents,
        );
        self.section(&[".strtab"], encoder.strtab_section_header(), &names);
        if table > elf::SHN_LORESERVE.into() {
            let header = encoder.symtab_shndx_section_header(table);
            self.section(&[".symtab_shndx"], header, &large_numbers);
        }
        numbers
    }

    fn relocations(&self, relocations: &[Relocation], numbers: &IndexVec<EntryId, u32>) -> Vec<u8> {
        let mut contents = Vec::new();
        for &(place, Fixup { type_, target, addend, .. }) in relocations {
            let r_sym = match target {
                Anchor::Section(section) => number(section),
                Anchor::Symbol(entry) => numbers[entry],
            };
            let relocation = Rel { r_offset: place.offset, r_sym, r_type: type_, r_addend: addend };
            self.encoder.relocation(&mut contents, true, &relocation);
        }
        contents
    }

    fn finish(mut self) -> Vec<u8> {
        // The table of names has its own name too.
        const NAME: &str = ".shstrtab";
        let (encoder, shstrtab_index) = (self.encoder, self.next_number());
        let names = [&self.names[..], NAME.as_bytes(), &[0]].concat();
        self.section(&[NAME], encoder.strtab_section_header(), &names);
        let (e_shoff, section_num) = (self.align(8), self.next_number());
        let layout =
            FileHeaderLayout { e_shoff, section_num, shstrtab_index, ..Default::default() };
        encoder.null_section_header(&mut self.bytes, &layout);
        self.headers.iter().for_each(|header| encoder.section_header(&mut self.bytes, header));
        let (e_type, e_machine) = (elf::ET_REL, elf::EM_X86_64);
        let header = FileHeader { e_type, e_machine, ..FileHeader::default() };
        encoder
            .file_header(&mut &mut self.bytes[..], &header, &layout)
            .expect("it has no segments");
        self.bytes
    }
}

/// Adds the string that the parts make, and returns its offset.
fn add_string(table: &mut Vec<u8>, parts: &[&str]) -> u32 {
    let offset = table.len() as u32;
    parts.iter().for_each(|part| table.extend_from_slice(part.as_bytes()));
    table.push(0);
    offset
}

fn binding(entry: &Entry) -> elf::SymbolBind {
    match entry.binding {
        _ if entry.is_local() => elf::STB_LOCAL,
        Some(Binding::Weak) => elf::STB_WEAK,
        Some(Binding::Global) | None => elf::STB_GLOBAL,
    }
}

fn symbol(entry: &Entry, binding: elf::SymbolBind, st_name: u32) -> Sym {
    let (section, st_shndx, st_value) = match entry.definition {
        Definition::At(place) => (Some(number(place.section)), elf::SHN_UNDEF, place.offset),
        Definition::Common { alignment } => (None, elf::SHN_COMMON, alignment.into()),
        Definition::Elsewhere | Definition::AliasOf(_) => (None, elf::SHN_UNDEF, 0),
    };
    let visibility = match entry.visibility {
        Visibility::Default => elf::STV_DEFAULT,
        Visibility::Protected => elf::STV_PROTECTED,
        Visibility::Hidden => elf::STV_HIDDEN,
        Visibility::Internal => elf::STV_INTERNAL,
    };
    let (st_info, st_other) = (binding | entry.type_, visibility.into());
    Sym { section, st_name, st_info, st_other, st_shndx, st_value, st_size: entry.size }
}
