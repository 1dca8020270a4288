//! Ground floor: small tools that know nothing of compilers.

mod index;
mod stack;

pub(crate) use index::index_type;
pub use stack::with_stack;
