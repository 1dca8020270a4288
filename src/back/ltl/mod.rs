//! LTL, the location transfer language: ERTL with a machine register for every temporary, and a
//! place in the frame for every slot.

mod assign;
mod frame;
mod function;
mod needs;
mod print;
mod shrink_wrap;

pub use assign::assign;
pub use frame::Frame;
pub use function::Function;
pub use print::print;
