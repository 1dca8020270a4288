//! What the checker knows of the C library, and how a 64-bit `int` meets it.

pub mod adapters;
pub mod formats;
pub mod libc;
pub mod own_names;
pub mod own_results;
pub mod prototypes;
pub mod wide_int;
