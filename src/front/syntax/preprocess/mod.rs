//! The preprocessor: from a file as it was saved to the parser's tokens, or to the text of `-E`.
//!
//! Each layer pulls lexemes from the one before, so no file is ever held as a list of tokens:
//!
//! ```text
//! lexer → reader (directives) → expand (macros) → preprocessor (`_Pragma`) → tokens | text
//! ```

mod built_in;
mod condition;
mod conditional;
mod context;
mod define;
mod directive;
mod expand;
mod headers;
mod include;
mod macros;
mod options;
mod predefined;
mod preprocessor;
mod reader;
mod substitute;
#[cfg(test)]
mod tests;
mod text;
mod tokens;

pub use options::{MacroOption, Options};
pub use text::text;
pub use tokens::Tokens;
