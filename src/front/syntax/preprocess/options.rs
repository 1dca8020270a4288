//! What the command line tells the preprocessor.

use std::path::PathBuf;

use crate::base::settings::PrefixMap;
use crate::front::language::Language;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub language: Language,
    pub folders: Folders,
    /// The macros that tell of other flags, as `__OPTIMIZE__` does of `-O2`, with their values.
    pub flag_macros: Vec<(&'static str, u8)>,
    /// `-D` and `-U`, in order.
    pub macros: Vec<MacroOption>,
    /// `-include`, in order.
    pub forced_includes: Vec<PathBuf>,
    /// `-fmacro-prefix-map` and `-ffile-prefix-map`, for `__FILE__`.
    pub file_prefixes: PrefixMap,
}

/// Where to search for headers.
#[derive(Clone, Debug, Default)]
pub struct Folders {
    /// `-iquote`.
    pub quoted: Vec<PathBuf>,
    /// `-I`.
    pub angled: Vec<PathBuf>,
    /// `-isystem`.
    pub vendor: Vec<PathBuf>,
    /// `-idirafter`.
    pub last: Vec<PathBuf>,
    pub sysroot: Option<PathBuf>,
    /// `-nostdinc`: neither the compiler's headers nor the system's are searched.
    pub omits_standard: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MacroOption {
    /// What follows `-D`: `NAME`, `NAME=body` or `NAME(parameters)=body`.
    Define(String),
    /// What follows `-U`.
    Undefine(String),
}
