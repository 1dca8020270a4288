//! What the checker knows at each point: the scopes, the file's symbols, and the nodes of the
//! current function. `Context` holds them all.

mod body;
mod context;
pub mod control;
mod globals;
mod scope;

pub use body::Body;
pub use context::{Checked, Context, Evaluation, Operand, Reported};
pub use globals::{Alias, Entity, Globals, Nested, Reach, State};
pub use scope::{Binding, Declared, Scoped, Tag};
