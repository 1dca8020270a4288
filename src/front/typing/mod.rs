//! The type checker: from the AST to the typed tree of `tree`.
//!
//! The files here walk the program: `check` the file, then `functions`, `statements`,
//! `declarations` and `expressions`. The folders hold the rules, as functions over one `Context`.
//! Each uses only those before it in this list: `types`, `state`, `library`, `operations`,
//! `warnings`, `declarators`, `initializers`.

mod assembly;
mod builtins;
mod capacity;
mod check;
pub mod debug_info;
mod declarations;
mod declarators;
mod describe;
mod expressions;
mod flow;
mod functions;
mod initializers;
mod library;
mod linkage;
mod nested;
mod operations;
mod print;
mod state;
mod statements;
mod symbols;
pub mod tree;
mod type_operands;
pub mod types;
mod warnings;

pub use check::check;
pub use print::{print, print_function};
