//! `--verify`: checks each representation as each pass leaves it. docs/checking.md lists the rules.

mod allocation;
mod ertl;
mod flaw;
mod frame;
mod instructions;
mod linear;
mod ltl;
mod paths;
mod rtl;
mod shared_sets;
#[cfg(test)]
mod tests;
mod tree;
mod types;
mod unset;
mod verifier;

pub use rtl::find_mistake;
pub use verifier::Verifier;
