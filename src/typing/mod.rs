//! The type checker: from the AST to the typed tree.

pub mod tree;
pub mod types;
