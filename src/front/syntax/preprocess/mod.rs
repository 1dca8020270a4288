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
mod declarers;
mod define;
mod directive;
mod embed;
mod expand;
mod headers;
mod include;
mod macros;
mod markers;
mod options;
mod own_names;
mod pragma;
mod predefined;
mod preprocessor;
mod queries;
mod reader;
mod search;
mod substitute;
#[cfg(test)]
mod tests;
mod text;
mod tokens;

pub use options::{Folders, MacroOption, Options};
pub use predefined::gcc_version;
pub use search::SearchPath;
pub use text::{Listing, text};
pub use tokens::Tokens;
