//! The stated limits on the input. Past one, the program is refused with a message that names it.

/// Bytes in one source file.
pub const FILE_SIZE: usize = 128 << 20;

/// Bytes in a file and all that it includes, counting a header each time that it is read.
/// The output of `-E` has the same limit.
pub const TOTAL_SIZE: usize = 256 << 20;

/// Files open at once through `#include`.
pub const INCLUDE_DEPTH: usize = 200;

/// Files read through `#include`, counting a header each time that it is read.
pub const INCLUDES: usize = 100_000;

/// Levels of brackets, prefix operators, statements, or macro calls inside macro arguments.
pub const NESTING: usize = 4096;

/// Tokens that one use of a macro may copy, those of the macros it uses included.
/// A token counts once more for every 8 bytes of its text, and one made by
/// `#` or `##` once for every byte.
pub const MACRO_EXPANSION: usize = 16_000_000;

/// The same count over all the uses of macros in a file.
pub const TOTAL_MACRO_EXPANSION: usize = 50_000_000;

/// Tokens in a file after preprocessing. A string counts once more for every 8 bytes.
pub const TOKENS: usize = 20_000_000;

/// Bytes in the local objects of one function. With the offsets into them, they must stay within
/// the 32 bits of a displacement.
pub const FRAME_SIZE: u64 = 1 << 30;

/// Bytes in the static objects that a file defines. With the code, they must stay within the reach
/// of a 32-bit displacement.
pub const STATIC_SIZE: u64 = (2048 - 64) << 20;

/// The most that an ELF section is aligned to.
pub const ALIGNMENT: u32 = 1 << 28;

/// Errors reported in one run.
pub const ERRORS: usize = 20;

/// Warnings shown in one run; the rest are only counted.
pub const WARNINGS: usize = 100;
