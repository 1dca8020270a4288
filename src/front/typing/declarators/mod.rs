//! From the specifiers and declarators that are written to the types that they mean.

pub mod attributes;
mod layout;
mod members;
pub mod old_style;
pub mod parameters;
pub mod resolve;
pub mod specifiers;
mod tags;
