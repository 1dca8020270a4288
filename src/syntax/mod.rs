//! From source text to the syntax tree: lexer, preprocessor and parser.

mod lexeme;
mod lexer;
mod literal;
pub mod preprocess;
mod scan;
mod stray;
pub mod token;
