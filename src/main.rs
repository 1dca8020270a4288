//! minicc: a compiler from mini-C and integer C to x86-64.

mod algebra;
mod driver;
mod emit;
mod ertl;
mod explain;
mod graph;
mod interp;
mod linear;
mod listing;
mod ltl;
mod observe;
mod observer;
mod opt;
mod pass;
mod pipeline;
mod regalloc;
mod rtl;
#[cfg(test)]
mod sample;
mod schedule;
mod select;
mod settings;
mod source;
mod support;
mod symbols;
mod syntax;
mod typing;
mod verify;
mod x86;

use std::process::ExitCode;

/// The passes make and drop many small vectors, on several threads.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    ExitCode::from(driver::run(std::env::args_os().skip(1)))
}
