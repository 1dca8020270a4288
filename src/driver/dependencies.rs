//! The rules for make that `-MD` and its kin ask for.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use super::arguments::Dependencies;
use super::error::Error;
use super::input::is_standard_stream;

/// The rule that `target`, unless the flags name another, depends on a source and its headers.
pub fn rule(
    flags: &Dependencies,
    target: &Path,
    source: &Path,
    headers: &[PathBuf],
) -> Result<Vec<u8>, Error> {
    let mut targets: Vec<_> = flags.targets.iter().map(|name| name.as_bytes().to_vec()).collect();
    for name in &flags.quoted_targets {
        targets.push(quoted(name, Role::Target)?);
    }
    if targets.is_empty() {
        targets.push(quoted(target.as_os_str(), Role::Target)?);
    }
    let mut text = targets.join(&b' ');
    text.push(b':');
    if !is_standard_stream(source) {
        text.push(b' ');
        text.extend(quoted(source.as_os_str(), Role::Prerequisite)?);
    }
    for header in headers {
        text.extend(b" \\\n ");
        text.extend(quoted(header.as_os_str(), Role::Prerequisite)?);
    }
    text.push(b'\n');
    for header in headers.iter().filter(|_| flags.phony_headers) {
        text.extend(quoted(header.as_os_str(), Role::Target)?);
        text.extend(b":\n");
    }
    Ok(text)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Target,
    Prerequisite,
}

/// Spells a file name so that make reads it as one name, and as nothing else.
fn quoted(name: &OsStr, role: Role) -> Result<Vec<u8>, Error> {
    let mut text = Vec::new();
    for &byte in name.as_bytes() {
        let is_special = match byte {
            b' ' | b'\t' | b'#' | b':' | b'*' | b'?' | b'[' => true,
            b'%' => role == Role::Target,
            b'|' => role == Role::Prerequisite,
            // Either would start a recipe.
            b'\n' | b';' => return Err(Error::UnspellableName(name.into())),
            _ => false,
        };
        if is_special {
            // The backslashes before it must not quote the one that quotes it.
            let backslashes = text.iter().rev().take_while(|&&byte| byte == b'\\').count();
            text.extend(std::iter::repeat_n(b'\\', backslashes + 1));
        }
        match byte {
            b'$' => text.extend(b"$$"),
            // A bare one would make the line an assignment, and no backslash quotes it.
            b'=' => text.extend(b"$(strip =)"),
            _ => text.push(byte),
        }
    }
    Ok(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn target(name: &str) -> Option<String> {
        quoted(OsStr::new(name), Role::Target).ok().map(|text| String::from_utf8(text).unwrap())
    }

    #[test]
    fn names_stay_names() {
        assert_eq!(target("a b#$(c):%.o").unwrap(), r"a\ b\#$$(c)\:\%.o");
        assert_eq!(target(r"a\ b\c").unwrap(), r"a\\\ b\c");
        assert_eq!(target("a\n\trm b"), None);
    }
}
