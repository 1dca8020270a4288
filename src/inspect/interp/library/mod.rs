//! The part of the C library, and of libgcc, that an interpreted program can call.
//!
//! Each topic's file has a table from names to functions. A function reads its arguments through
//! a [`Call`], and reaches the program's data only through checked accesses. Where C leaves a
//! result open, it is glibc's.

mod call;
mod characters;
mod control;
mod decimal;
mod format;
mod heap;
mod helpers;
mod math;
mod numbers;
mod printf;
mod scanf;
mod search;
mod stdio;
mod stream;
mod strings;
mod time;

use index_vec::IndexVec;

pub use self::call::{Interpreter, call, call_pointer};
pub use self::control::exit;
pub use self::stream::Streams;
use super::memory::Memory;
use super::stop::Step;
use super::value::Results;
use crate::base::ir::Symbol;

/// How much of the program's stack a function takes that calls the program back.
pub const FRAME_SIZE: usize = 512;

type Function = fn(&mut call::Call) -> Step<Results>;

const TABLES: [fn(&str) -> Option<Function>; 12] = [
    characters::find,
    control::find,
    heap::find,
    helpers::find,
    math::find,
    numbers::find,
    printf::find,
    scanf::find,
    search::find,
    stdio::find,
    strings::find,
    time::find,
];

/// glibc's headers give some functions a variant's name.
fn find(name: &str) -> Option<Function> {
    let name = name.trim_start_matches("__isoc99_").trim_start_matches("__isoc23_");
    let name = name.trim_end_matches("_unlocked").trim_end_matches("64");
    TABLES.iter().find_map(|table| table(name))
}

pub fn has_function(name: &str) -> bool {
    find(name).is_some()
}

/// The library's own state.
pub struct Library<'a> {
    /// The addresses of the functions that `exit` calls, the last first.
    pub exit_handlers: Vec<i64>,
    /// The functions that have been looked up.
    functions: IndexVec<Symbol, Option<Function>>,
    files: stream::Files<'a>,
    heap: heap::Heap,
    random: numbers::Random,
    /// Where `strtok` goes on.
    next_token: i64,
    /// The addresses of the objects that functions have made, by description.
    statics: Vec<(&'static str, i64)>,
}

impl<'a> Library<'a> {
    pub fn new(streams: Streams<'a>, memory: &mut Memory) -> Library<'a> {
        Library {
            exit_handlers: Vec::new(),
            functions: memory.context.symbols.iter().map(|_| None).collect(),
            files: stream::Files::new(streams, memory),
            heap: heap::Heap::new(),
            random: numbers::Random::new(1),
            next_token: 0,
            statics: Vec::new(),
        }
    }

    /// The address of the library's object of this name.
    pub fn object(&self, name: &str) -> Option<i64> {
        let index = ["stdin", "stdout", "stderr"].iter().position(|&known| known == name)?;
        Some(self.files.variables[index])
    }
}
