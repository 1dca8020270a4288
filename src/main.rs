//! minicc: a compiler from mini-C and integer C to x86-64.

mod graph;
mod pass;
mod settings;
mod source;
mod support;
mod symbols;
mod syntax;
mod typing;
mod x86;

fn main() {}
