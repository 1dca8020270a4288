//! `--verify`: checks each representation as each pass leaves it. docs/checking.md lists the rules.

mod flaw;
mod rtl;
mod shared_sets;
mod unset;
mod verifier;
mod widths;

pub use verifier::Verifier;
