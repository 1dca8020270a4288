//! From source text to the syntax tree: lexer, preprocessor and parser.

pub mod ast;
mod lexeme;
mod lexer;
pub mod library;
mod literal;
pub mod operator;
mod parser;
pub mod pragmas;
pub mod preprocess;
mod print;
mod scan;
mod stray;
mod strict;
pub mod token;

pub use parser::{Coverage, parse};
pub use print::{print, print_functions};
