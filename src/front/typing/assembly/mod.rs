//! Inline assembly. Each operand gets a fixed register here and now, so that the later stages see
//! only finished text that takes and gives values in registers, as a call does.
//!
//!     asm("addl %1, %0" : "+r"(x) : "m"(y))    becomes    x = asm "addl (%rcx), %eax" (x, &y)

mod layout;
mod operands;
mod statement;

pub use operands::variable_register;
pub use statement::check;
