//! Random well-defined programs, run at each stage of minicc and compared with gcc.

mod campaign;
mod code;
mod csmith;
mod generator;
mod loops;
mod shrink;
mod signatures;
mod trial;

pub use generator::generate;
pub use loops::generate as generate_loops;
