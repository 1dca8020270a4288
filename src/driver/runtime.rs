//! The runtime that executables are linked with, and how a program is kept clear of its names.

use crate::base::ir::{Linkage, Symbols};

pub const SOURCE: &str = include_str!("../../runtime/runtime.c");

/// Compiled by `build.rs`. Empty if minicc was built where gcc could not make it.
pub const ARCHIVE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.a"));

/// Nothing calls the part that reports faults, so the linker must be asked for it by this name.
pub const FAULT_REPORTER: &str = "__minicc_watch_faults";

/// What a program defines so that the C library will find it.
const SHARED_WITH_LIBC: [&str; 6] = ["main", "environ", "optarg", "opterr", "optind", "optopt"];

const ALLOCATOR: [&str; 8] = [
    "malloc",
    "free",
    "calloc",
    "realloc",
    "aligned_alloc",
    "memalign",
    "posix_memalign",
    "malloc_usable_size",
];

pub fn exports(symbols: &Symbols, name: &str) -> bool {
    symbols.iter().any(|symbol| symbol.linkage == Linkage::Exported && *symbol.label == *name)
}

/// Makes local the definitions of a file that is the whole program. Were its own `free` or `exit`
/// exported, the C library would call it, or clash with it. Only a program that has both `malloc`
/// and `free` means to replace the allocator.
pub fn keep_names_private(symbols: &mut Symbols) {
    let replaces_allocator = exports(symbols, "malloc") && exports(symbols, "free");
    for symbol in symbols.iter_mut().filter(|symbol| symbol.linkage == Linkage::Exported) {
        let name = &&*symbol.label;
        if !(SHARED_WITH_LIBC.contains(name) || replaces_allocator && ALLOCATOR.contains(name)) {
            symbol.linkage = Linkage::Local;
        }
    }
}
