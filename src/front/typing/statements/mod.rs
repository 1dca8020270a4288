//! The statements of one function.

mod expression;
mod jumps;
pub mod labels;
mod switch;
mod walk;

pub use expression::statement_expression;
pub use labels::Labels;
pub use walk::function_body;
