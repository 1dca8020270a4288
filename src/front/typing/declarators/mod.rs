//! From the specifiers and declarators that are written to the types that they mean.

pub mod attributes;
mod layout;
pub mod old_style;
pub mod resolve;
pub mod specifiers;
mod tags;
