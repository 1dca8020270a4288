//! From source text to the syntax tree: lexer, preprocessor and parser.

pub mod preprocess;
pub mod token;
