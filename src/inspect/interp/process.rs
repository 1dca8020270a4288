//! What a program has and does whichever interpreter runs it: it is loaded, started and ended.

use std::convert::Infallible;

use rustc_hash::FxHashMap;

use super::layout::{ALIGNMENT, WORD};
use super::library::{self, Interpreter, Library, Streams};
use super::memory::{Memory, STACK_SIZE, encode};
use super::objects::{Object, Storage};
use super::stop::{Fault, Step};
use crate::base::ir::{Datum, FunctionTraits, Linkage, Symbol, SymbolEntry};
use crate::base::listing::Context;

/// Where the return address of the code that starts the program would be.
pub const FIRST_TOP: usize = STACK_SIZE - ALIGNMENT - WORD;
/// The pseudo-registers of all running functions are not on the stack, so they have a limit of
/// their own.
pub const MOST_PSEUDOS: usize = 1 << 26;

/// Does the work of the linker and the loader. There is one thread, so a thread-local object is
/// a static one.
pub fn load<'a>(context: Context<'a>, streams: Streams<'a>) -> Step<(Memory<'a>, Library<'a>)> {
    let mut memory = Memory::new(context);
    let library = Library::new(streams, &mut memory);
    let symbols = context.symbols;

    // Several symbols may have one label, and then a definition wins.
    let mut addresses = FxHashMap::default();
    let (imported, defined): (Vec<_>, Vec<_>) = symbols
        .iter_enumerated()
        .filter(|(_, entry)| entry.placement.alias_of.is_none())
        .partition(|(_, entry)| entry.linkage == Linkage::Imported);
    for &(symbol, entry) in defined.iter().chain(&imported) {
        if !addresses.contains_key(&*entry.label) {
            addresses.insert(&*entry.label, place(symbol, entry, &library, &mut memory)?);
        }
    }
    let address_of = |symbol: Symbol| {
        let aliases = std::iter::successors(Some(symbol), |&next| symbols[next].placement.alias_of);
        aliases.take(symbols.len()).last().and_then(|last| addresses.get(context.label(last)))
    };
    memory.addresses = symbols.indices().map(|symbol| *address_of(symbol).unwrap_or(&0)).collect();

    defined.iter().for_each(|&(symbol, entry)| initialize(symbol, entry, &mut memory));
    Ok((memory, library))
}

/// Makes a symbol's object, and gives its address.
fn place(symbol: Symbol, entry: &SymbolEntry, library: &Library, memory: &mut Memory) -> Step<i64> {
    let is_imported = entry.linkage == Linkage::Imported;
    if is_imported && let Some(address) = library.object(&entry.label) {
        return Ok(address);
    }
    if is_imported && entry.placement.is_weak && !library::has_function(&entry.label) {
        return Ok(0);
    }
    let (object, alignment) = match entry.object() {
        None => {
            let alignment = entry.function().map_or(1, |traits| traits.alignment);
            (Some(Object::empty(Storage::Function(symbol))), alignment)
        }
        Some(data) if is_imported => {
            (Some(Object::empty(Storage::Imported(symbol))), data.alignment)
        }
        Some(data) => {
            let storage = if data.read_only { Storage::ReadOnly } else { Storage::Static };
            (Object::zeroed(storage(symbol), data.size), data.alignment)
        }
    };
    match object {
        Some(object) => Ok(memory.add(object, alignment)),
        None => Fault::Access.stop(format!("there is no memory for `{}`", entry.label)),
    }
}

fn initialize(symbol: Symbol, entry: &SymbolEntry, memory: &mut Memory) {
    let address = memory.addresses[symbol];
    let mut contents = std::mem::take(&mut memory.object_mut(address).bytes);
    for piece in entry.object().iter().flat_map(|data| &data.pieces) {
        let bytes = &mut contents[piece.offset as usize..][..piece.datum.size() as usize];
        match piece.datum {
            Datum::Integer { value, .. } => encode(bytes, value),
            Datum::Bytes(ref text) => bytes.copy_from_slice(text),
            Datum::Address { symbol, offset } => {
                encode(bytes, memory.addresses[symbol].wrapping_add(offset));
            }
        }
    }
    memory.object_mut(address).bytes = contents;
}

/// Runs the constructors, then `main` with these `words` as its arguments, and then exits.
pub fn run(interpreter: &mut dyn Interpreter, main: Symbol, words: &[&[u8]]) -> Step<Infallible> {
    let (memory, library) = interpreter.process();
    let arguments = main_arguments(words, memory);
    let constructors = by_priority(memory, |traits| traits.constructor);
    library.exit_handlers = by_priority(memory, |traits| traits.destructor);
    for constructor in constructors {
        library::call_pointer(interpreter, constructor, &arguments)?;
    }
    let status = interpreter.run(main, &arguments)?;
    library::exit(interpreter, status)
}

/// The count, the vector, and an empty environment.
fn main_arguments(words: &[&[u8]], memory: &mut Memory) -> [i64; 3] {
    let mut add = |bytes| memory.add_for_library("the arguments of `main`", bytes);
    let pointers = words.iter().map(|word| add([word, &[0][..]].concat())).chain([0]);
    let vector = pointers.flat_map(i64::to_le_bytes).collect();
    [words.len() as i64, add(vector), add(vec![0; WORD])]
}

/// The addresses of the program's functions that have a priority, the lowest first.
fn by_priority(memory: &Memory, priority: fn(&FunctionTraits) -> Option<u16>) -> Vec<i64> {
    let symbols = memory.context.symbols.iter_enumerated();
    let mut functions: Vec<_> = symbols
        .filter(|(_, entry)| entry.linkage != Linkage::Imported)
        .filter_map(|(symbol, entry)| Some((priority(entry.function()?)?, symbol)))
        .collect();
    functions.sort();
    functions.into_iter().map(|(_, symbol)| memory.addresses[symbol]).collect()
}
