//! The choices on the command line that change what a program means.

use crate::base::ir::Visibility;
use crate::base::settings::{Extensions, KnownLibrary};
use crate::base::source::Dialect;

#[derive(Clone, Debug, Default)]
pub struct Language {
    pub dialect: Dialect,
    pub standard: Standard,
    /// `-std=c11` rather than `-std=gnu11`: the program asks for ISO C's names alone.
    pub is_iso: bool,
    /// `--cc`: gcc's conventions hold wherever they differ from minicc's own.
    pub follows_gcc: bool,
    /// `-fpermissive`: what older compilers only warned of is no error.
    pub is_permissive: bool,
    /// `-fgnu89-inline`, which C89 implies: `extern inline` and `inline` trade meanings.
    pub has_gnu89_inline: bool,
    /// `-fcommon`: several files may each have a tentative definition of one object.
    pub has_common: bool,
    /// `-funsigned-char`.
    pub has_unsigned_char: bool,
    /// `-fvisibility=`: that of a definition that names none.
    pub visibility: Visibility,
    /// `-ffreestanding`: there may be no C library, and `main` is a function like any other.
    pub is_freestanding: bool,
    /// `-g`: the checker keeps what a debugger needs of the declarations.
    pub has_debug_info: bool,
    pub library: KnownLibrary,
    pub extensions: Extensions,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standard {
    C89,
    C99,
    #[default]
    C11,
    C17,
    C23,
}
