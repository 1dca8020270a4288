//! Register allocation by graph colouring (Chaitin, 1982), with iterated coalescing (George and
//! Appel, 1996): liveness, interference, colouring and spilling, until a round spills nothing.
//!
//! ```text
//! movq %rdi, #1; movq #1, #2; addq $1, #2; movq #2, %rax    becomes    movq %rdi, %rax; addq $1, %rax
//! ```
//!
//! Each register class is allocated in turn. No register is held back as scratch.

mod allocate;
mod classes;
pub mod colouring;
mod early_exits;
mod interference;
mod liveness;
mod print;
mod spilling;

pub use allocate::{Allocation, Round, allocate, palette};
pub use classes::class_of;
pub use interference::{node_of, temporary_of};
pub use liveness::Live;
pub use print::{
    describe_edges, describe_step, print_colouring, print_interference, print_liveness,
};
