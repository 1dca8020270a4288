//! The type checker: from the AST to the typed tree.
//!
//! `check` walks the file, `statements` and `expressions` walk a function, and `resolve` walks
//! declarators. The other files hold one set of rules each, as functions over a shared `context`.

mod assignment;
mod body;
mod calls;
mod capacity;
mod check;
mod compatibility;
mod constant;
mod context;
mod declarations;
mod expressions;
mod flow;
mod formats;
mod functions;
mod globals;
mod identifiers;
mod initializers;
mod layout;
mod libc;
mod linkage;
mod operators;
mod parts;
mod places;
mod print;
mod resolve;
mod scope;
mod specifiers;
mod spelling;
mod statements;
mod storage;
mod tags;
pub mod tree;
pub mod types;
mod values;
mod wide_int;

pub use check::check;
pub use print::print;
