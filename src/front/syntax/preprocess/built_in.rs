//! The standard headers, embedded from runtime/include.

macro_rules! embed {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../../../runtime/include/", $name)))),*]
    };
}

/// Each header's name and text.
pub const HEADERS: &[(&str, &str)] = embed![
    "assert.h",
    "ctype.h",
    "errno.h",
    "inttypes.h",
    "iso646.h",
    "limits.h",
    "minicc/common.h",
    "minicc/wide_format.h",
    "minicc/wide_search.h",
    "stdalign.h",
    "stdarg.h",
    "stdbool.h",
    "stddef.h",
    "stdint.h",
    "stdio.h",
    "stdlib.h",
    "stdnoreturn.h",
    "string.h",
    "strings.h",
    "sys/time.h",
    "sys/types.h",
    "time.h",
    "unistd.h",
];

/// The folder that they appear to be in.
pub const FOLDER: &str = "<built-in>";

pub fn text(name: &[u8]) -> Option<&'static str> {
    HEADERS.iter().find(|(known, _)| known.as_bytes() == name).map(|&(_, text)| text)
}

/// What a standard header that we lack is for.
pub fn unsupported_feature(name: &str) -> Option<&'static str> {
    Some(match name {
        "math.h" | "float.h" | "fenv.h" | "tgmath.h" | "complex.h" => "floating point",
        "wchar.h" | "wctype.h" | "uchar.h" => "wide strings",
        "stdatomic.h" => "atomics",
        "threads.h" | "pthread.h" => "threads",
        "setjmp.h" => "`setjmp` and `longjmp`",
        "signal.h" => "signal handling",
        "locale.h" => "locales",
        _ => return None,
    })
}
