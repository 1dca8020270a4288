//! The headers that are embedded in the compiler, from runtime/include.

use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf};

use crate::front::Language;

#[derive(Eq)]
pub struct Header {
    /// Its path under runtime/include.
    path: &'static str,
    pub text: &'static str,
}

macro_rules! embed {
    ($($path:literal),* $(,)?) => {
        &[$(Header {
            path: $path,
            text: include_str!(concat!("../../../../runtime/include/", $path)),
        }),*]
    };
}

const COMPILER: &[Header] = embed![
    "complex.h",
    "cpuid.h",
    "emmintrin.h",
    "float.h",
    "immintrin.h",
    "iso646.h",
    "limits.h",
    "math.h",
    "mm_malloc.h",
    "stdalign.h",
    "stdarg.h",
    "stdatomic.h",
    "stdbool.h",
    "stdckdint.h",
    "stddef.h",
    "stdnoreturn.h",
    "sys/cdefs.h",
    "tgmath.h",
    "x86intrin.h",
    "xmmintrin.h",
];

const WRAPPERS: &[Header] = embed![
    "wrappers/assert.h",
    "wrappers/features.h",
    "wrappers/minicc/wide_format.h",
    "wrappers/minicc/wide_search.h",
    "wrappers/stdint.h",
    "wrappers/stdio.h",
    "wrappers/stdlib.h",
    "wrappers/sys/time.h",
    "wrappers/time.h",
    "wrappers/unistd.h",
];

/// A folder of embedded headers.
#[derive(Clone, Copy)]
pub enum Shelf {
    /// These adapt the C library's headers to the wide `int` and to minicc's own conventions.
    Wrappers,
    /// What the C library leaves to the compiler.
    Compiler,
}

impl Shelf {
    /// In the order of the search.
    pub fn all_for(language: &Language) -> impl Iterator<Item = Shelf> {
        let needs_wrappers = !language.follows_gcc || language.dialect.has_wide_int();
        needs_wrappers.then_some(Shelf::Wrappers).into_iter().chain([Shelf::Compiler])
    }

    pub fn find(self, name: &Path) -> Option<&'static Header> {
        let (headers, folder) = match self {
            Shelf::Wrappers => (WRAPPERS, "wrappers/"),
            Shelf::Compiler => (COMPILER, ""),
        };
        headers.iter().find(|header| name.as_os_str() == &header.path[folder.len()..])
    }
}

impl Header {
    /// Tools that read line markers take a name in angle brackets for no file.
    pub fn shown_as(&self) -> PathBuf {
        format!("<built-in/{}>", self.path).into()
    }
}

impl PartialEq for Header {
    fn eq(&self, other: &Header) -> bool {
        self.path == other.path
    }
}

impl Hash for Header {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.path.hash(state);
    }
}
