//! From the specifiers and declarators that are written to the types that they mean.

mod layout;
pub mod resolve;
pub mod specifiers;
mod tags;
