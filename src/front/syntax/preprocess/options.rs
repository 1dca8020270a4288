//! What the command line tells the preprocessor.

use std::path::PathBuf;

use crate::base::settings::PrefixMap;
use crate::front::language::Language;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub language: Language,
    /// `-I`, in order.
    pub include_directories: Vec<PathBuf>,
    /// `-D` and `-U`, in order.
    pub macros: Vec<MacroOption>,
    /// `-include`, in order.
    pub forced_includes: Vec<PathBuf>,
    /// `-fmacro-prefix-map` and `-ffile-prefix-map`, for `__FILE__`.
    pub file_prefixes: PrefixMap,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MacroOption {
    /// What follows `-D`: `NAME`, `NAME=body` or `NAME(parameters)=body`.
    Define(String),
    /// What follows `-U`.
    Undefine(String),
}
