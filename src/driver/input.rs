//! What the command line asks to be compiled or linked.

use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    File(PathBuf, FileKind),
    /// What follows `-l`.
    Library(OsString),
    LinkerOption(OsString),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    C,
    Rtl,
    Assembly,
    /// `.S`, which gcc preprocesses.
    AssemblyWithMacros,
    /// An object or a library.
    Binary,
}

impl FileKind {
    /// Whether minicc compiles it.
    pub fn is_source(self) -> bool {
        matches!(self, FileKind::C | FileKind::Rtl)
    }

    /// A name that says nothing is C, or by gcc's conventions something for the linker.
    pub fn by_name(path: &Path, follows_gcc: bool) -> FileKind {
        let is_versioned_library = || {
            path.to_string_lossy().rsplit_once(".so.").is_some_and(|(_, version)| {
                version.bytes().all(|byte| byte == b'.' || byte.is_ascii_digit())
            })
        };
        match extension(path) {
            b"rtl" => FileKind::Rtl,
            b"s" | b"asm" => FileKind::Assembly,
            b"S" | b"sx" => FileKind::AssemblyWithMacros,
            b"o" | b"lo" | b"obj" | b"a" | b"so" => FileKind::Binary,
            // gcc would compile C++ behind the user's back.
            b"c" | b"i" | b"h" | b"C" | b"cc" | b"cpp" | b"cxx" | b"c++" | b"m" => FileKind::C,
            _ if follows_gcc && !is_standard_stream(path) => FileKind::Binary,
            _ if is_versioned_library() => FileKind::Binary,
            _ => FileKind::C,
        }
    }
}

impl Input {
    pub fn file(&self) -> Option<(&Path, FileKind)> {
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
