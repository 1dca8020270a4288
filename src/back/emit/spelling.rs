//! How the assembler wants names and strings written.

use crate::base::support::put;

/// A name that could be read as something else is quoted.
pub fn write_label(text: &mut String, label: &str) {
    if label.is_ascii() && !label.starts_with('$') {
        put!(*text, label);
    } else {
        put!(*text, "\"", label, "\"");
    }
}

/// Any bytes, as a string literal of printable ASCII.
pub fn write_string(text: &mut String, bytes: &[u8]) {
    text.push('"');
    for &byte in bytes {
        match byte {
            b'"' | b'\\' => text.extend(['\\', byte.into()]),
            b'\n' => put!(*text, "\\n"),
            b' '..=b'~' => text.push(byte.into()),
            _ => put!(*text, "\\", byte >> 6, byte >> 3 & 7, byte & 7),
        }
    }
    text.push('"');
}
