//! What a program has when it starts, whichever interpreter runs it.

use std::convert::Infallible;

use super::layout::{ALIGNMENT, WORD};
use super::library::{Arguments, Library, Returned, Streams};
use super::memory::{Memory, STACK_SIZE, encode};
use super::objects::{Kind, Object, Window};
use super::stop::{Fault, Step};
use crate::base::ir::{Datum, Linkage, Symbol, SymbolEntry};
use crate::base::listing::Context;
use crate::base::source::Position;

/// Where the return address of `main` is on the stack.
pub const FIRST_TOP: usize = STACK_SIZE - ALIGNMENT - WORD;
/// The pseudo-registers of all running functions are not on the stack, so they have a limit of
/// their own.
pub const MOST_PSEUDOS: usize = 1 << 26;

pub struct Process<'a> {
    pub memory: Memory<'a>,
    library: Library<'a>,
}

pub trait Interpreter {
    /// Calls `main`, and goes on until the program stops.
    fn run(&mut self, arguments: [i64; 3]) -> Step<Infallible>;

    /// Each running function with the place that it has come to, the innermost first.
    fn backtrace(&self) -> impl Iterator<Item = (Symbol, Position)>;
}

impl<'a> Process<'a> {
    pub fn new(context: Context<'a>, streams: Streams<'a>) -> Step<Process<'a>> {
        let mut memory = Memory::new(context);
        for (symbol, entry) in context.symbols.iter_enumerated() {
            let Some(object) = initial_object(symbol, entry) else {
                return Fault::Access.stop(format!("there is no memory for `{}`", entry.label));
            };
            memory.add(object);
        }
        Ok(Process { memory, library: Library::new(streams) })
    }

    /// The arguments of `main`: the count, the vector, and an empty environment.
    pub fn main_arguments(&mut self, words: &[&[u8]]) -> [i64; 3] {
        let mut add = |bytes: Vec<u8>| {
            let (size, bytes) = (bytes.len() as u32, bytes.into());
            self.memory.add(Object { size, bytes, ..Object::empty(Kind::Arguments) }).address()
        };
        let pointers = words.iter().map(|word| add([word, &[0][..]].concat())).chain([0]);
        let vector = pointers.flat_map(i64::to_le_bytes).collect();
        [words.len() as i64, add(vector), add(vec![0; WORD])]
    }

    /// Calls a function that the program does not define.
    pub fn call_library(&mut self, function: Symbol, arguments: Arguments) -> Step<Returned> {
        // A cast lets a program call an object by its name.
        self.memory.function_at(Window::of_symbol(function).address())?;
        self.library.call(self.memory.context.label(function), arguments, &mut self.memory)
    }
}

fn initial_object(symbol: Symbol, entry: &SymbolEntry) -> Option<Object> {
    let Some(data) = entry.object() else { return Some(Object::empty(Kind::Function(symbol))) };
    if entry.linkage == Linkage::Imported {
        return Some(Object::empty(Kind::Imported(symbol)));
    }
    let kind = if data.read_only { Kind::ReadOnly(symbol) } else { Kind::Static(symbol) };
    let mut object = Object::zeroed(kind, data.size)?;
    for piece in &data.pieces {
        let bytes = &mut object.bytes[piece.offset as usize..][..piece.datum.size() as usize];
        match piece.datum {
            Datum::Integer { value, .. } => encode(bytes, value),
            Datum::Bytes(ref text) => bytes.copy_from_slice(text),
            Datum::Address { symbol, offset } => {
                encode(bytes, Window::of_symbol(symbol).address().wrapping_add(offset));
            }
        }
    }
    Some(object)
}
