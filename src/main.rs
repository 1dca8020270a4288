//! minicc: a compiler from mini-C and integer C to x86-64.

mod source;
mod support;
mod symbols;
mod syntax;
mod typing;

fn main() {}
