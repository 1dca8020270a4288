//! The parser: from tokens to the syntax tree. The rules are in `grammar/c.lalrpop`.
//!
//! The file is parsed one declaration or function at a time. After a syntax error its tokens are
//! repaired and parsed again, so that later errors are found and none is the echo of an earlier.

mod attributes;
mod builder;
mod chain;
mod explain;
mod feed;
mod file;
mod keywords;
mod nesting;
mod parse;
mod reader;
mod repair;
mod shelf;
mod typedefs;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_imports)]
    grammar,
    "/c.rs"
);

pub use file::parse;
pub use parse::Coverage;
