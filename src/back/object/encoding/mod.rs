//! Encodes x86-64 instructions (Intel's *Software Developer's Manual*, volume 2, chapter 2).
//! Of several encodings it takes the shortest, and of equal ones the GNU assembler's.
//!
//!     addq $8, 16(%r12)    is    49   83      44     24   10            08
//!                                REX  opcode  ModRM  SIB  displacement  immediate

mod bytes;
mod fields;
mod opcodes;
mod padding;

pub use bytes::{Jump, encode};
pub use padding::pad_with_nops;
