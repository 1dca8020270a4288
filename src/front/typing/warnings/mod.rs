//! Warnings about code that is valid, and most likely not what its author meant.
//!
//! The walks over statements and expressions show each construct to the family that watches it.
//! Nothing here changes the tree. Each check first makes a test that correct code fails at once,
//! and only then reads the source text or builds a message.

pub mod addresses;
pub mod bounds;
pub mod formats;
pub mod layout;
pub mod parentheses;
pub mod shifts;
mod text;
pub mod unused_values;
pub mod wide_int;
