//! ERTL, explicit RTL: x86's own two-address instructions, over pseudo-registers and machine
//! registers together, with the calling convention spelled out.

mod arithmetic;
mod builder;
mod calls;
mod comparisons;
mod effects;
mod entry;
mod expand;
mod floating;
mod folding;
mod function;
mod instruction;
mod intrinsics;
mod lower;
mod names;
mod operand;
mod overwrites;
mod print;
mod switch;
mod vectors;
mod wide;

pub use expand::{Expansion, Literal, expand, zero_extend};
pub use function::{
    BasicBlock, Code, FrameSlot, Function, Temporary, Terminator, flow_of, split_edge,
};
pub use instruction::{
    Alu, BitCount, Conversion, Input, Instruction, Operation, Shift, Sse, Unary, Wide,
};
pub use lower::lower;
pub use names::Names;
pub use operand::{Callee, Place, Role, Source};
pub use print::{print, print_code};
