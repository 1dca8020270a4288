//! Checks the calls of gcc's builtin functions, and lowers each to ordinary nodes of the tree.
//!
//!     __builtin_ffsl(f())    becomes    (t = f(), t ? trailing_zeros(t) + 1 : 0)

mod atomics;
mod bits;
mod call;
mod floating;
mod library;
mod overflow;
mod queries;
mod site;
mod stack;
mod vectors;

pub use call::call;
