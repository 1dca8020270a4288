//! What the middle end may ask of the machine: which operands and addresses an instruction takes,
//! the tiles that cover arithmetic most cheaply, and how arguments are passed.

pub mod assembly;
pub mod convention;
mod operands;
mod tiles;
pub mod vectors;

pub use operands::{Addressing, PAGE, immediate, scale, takes_index};
pub use tiles::{fold_address, tile, tile_address};
