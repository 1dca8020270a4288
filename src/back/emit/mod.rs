//! Writes AT&T assembly for the GNU assembler.

mod annotations;
mod data;
mod debug_info;
mod frame;
mod function;
mod spelling;

pub use data::{file_header, objects};
pub use function::{Assembly, emit};
