//! minicc: a compiler from mini-C and integer C to x86-64.

mod algebra;
mod driver;
mod ertl;
mod graph;
mod listing;
mod observe;
mod pass;
mod regalloc;
mod rtl;
mod select;
mod settings;
mod source;
mod support;
mod symbols;
mod syntax;
mod typing;
mod x86;

use std::process::ExitCode;

fn main() -> ExitCode {
    ExitCode::from(driver::run(std::env::args_os().skip(1)))
}
