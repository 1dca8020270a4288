//! Small tools that know nothing of compilers.

mod index;
mod jobserver;
mod lists;
mod sparse_set;
mod stack;
mod text;
mod union_find;
mod vectors;
mod workers;

pub(crate) use index::index_type;
pub use lists::Lists;
pub use sparse_set::SparseSet;
pub use stack::with_stack;
pub use text::Piece;
pub(crate) use text::put;
pub use union_find::find_root;
pub use vectors::{remove_at, roomy};
pub use workers::{Workers, side_by_side};
