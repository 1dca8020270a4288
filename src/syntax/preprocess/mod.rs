//! The preprocessor: from a file as it was saved to the parser's tokens, or to the text of `-E`.

mod options;
mod stream;

pub use options::{MacroOption, Options};
pub use stream::{Tokens, text};
