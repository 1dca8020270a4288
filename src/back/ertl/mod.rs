//! ERTL, explicit RTL: x86's own two-address instructions, over pseudo-registers and machine
//! registers together, with the calling convention spelled out.

mod arithmetic;
mod builder;
mod calls;
mod estimate;
mod folding;
mod function;
mod instruction;
mod lower;
mod operand;
mod overwrites;
mod print;
mod switch;
mod syntax;

pub use function::{
    BasicBlock, Code, FrameSlot, Function, Temporary, Terminator, flow_of, split_edge,
};
pub use instruction::{Alu, BitCount, Conversion, Instruction, Operation, Shift, Sse, Unary, Wide};
pub use lower::lower;
pub use operand::{Callee, Place, Role, Source};
pub use print::{Names, print, print_code};
pub use syntax::{Spelling, padding, write_callee, write_offset, write_operation};
