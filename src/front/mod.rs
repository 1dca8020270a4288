//! The front end: from source text to the typed tree. It knows C, and of the machine only how it
//! lays out data.

pub mod attributes;
pub mod builtins;
mod language;
pub mod syntax;
pub mod typing;

pub use language::{Language, Standard};
