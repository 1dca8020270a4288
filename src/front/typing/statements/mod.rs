//! The statements of one function.

pub mod labels;
mod switch;
mod walk;

pub use labels::Labels;
pub use walk::{function_body, statement_expression};
