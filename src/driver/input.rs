//! What the command line asks to be compiled or linked.

use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    File(PathBuf, Kind),
    /// What follows `-l`.
    Library(OsString),
    LinkerOption(OsString),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    C,
    Assembly,
    /// `.S`, which gcc preprocesses.
    AssemblyWithMacros,
    /// An object or a library.
    Binary,
}

impl Kind {
    /// Any name that does not say otherwise is C.
    pub fn by_name(path: &Path) -> Kind {
        let is_versioned_library = || {
            path.to_string_lossy().rsplit_once(".so.").is_some_and(|(_, version)| {
                version.bytes().all(|byte| byte == b'.' || byte.is_ascii_digit())
            })
        };
        match extension(path) {
            b"s" | b"asm" => Kind::Assembly,
            b"S" => Kind::AssemblyWithMacros,
            b"o" | b"lo" | b"obj" | b"a" | b"so" => Kind::Binary,
            _ if is_versioned_library() => Kind::Binary,
            _ => Kind::C,
        }
    }
}

impl Input {
    pub fn file(&self) -> Option<(&Path, Kind)> {
        match self {
            Input::File(path, kind) => Some((path, *kind)),
            Input::Library(_) | Input::LinkerOption(_) => None,
        }
    }

    /// Whether it is `-lm` or the like, which makefiles name by habit.
    pub fn is_part_of_libc(&self) -> bool {
        let parts = ["c", "dl", "m", "pthread", "rt"];
        matches!(self, Input::Library(name) if parts.iter().any(|part| name == part))
    }
}

/// Whether the name is `-`, which stands for standard input or output.
pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Empty if there is none.
pub fn extension(path: &Path) -> &[u8] {
    path.extension().unwrap_or_default().as_bytes()
}
