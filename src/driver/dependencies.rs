//! The rules for make that `-MD` and its kin ask for.

use std::ffi::OsStr;
use std::mem::replace;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use super::arguments::Arguments;
use super::error::Error;
use super::input::is_standard_stream;
use crate::base::source::Author;

/// The rule that `target`, unless the flags name another, depends on a source and its headers.
pub fn rule(
    arguments: &Arguments,
    target: &Path,
    source: &Path,
    headers: &[(PathBuf, Author)],
) -> Result<Vec<u8>, Error> {
    let flags = &arguments.dependencies;
    let quote =
        |name: &OsStr, role| quoted(name, if arguments.source.cc { Role::AsInGcc } else { role });
    let is_listed = |author: Author| author == Author::Program || flags.lists_system_headers();
    let headers = headers.iter().filter(|(_, author)| is_listed(*author));
    let headers = headers.map(|(path, _)| path.as_os_str());

    let mut targets: Vec<_> = flags.targets.iter().map(|name| name.as_bytes().to_vec()).collect();
    for name in &flags.quoted_targets {
        targets.push(quote(name, Role::Target)?);
    }
    if targets.is_empty() {
        targets.push(quote(target.as_os_str(), Role::Target)?);
    }
    let mut text = targets.join(&b' ');
    text.push(b':');
    let mut role = Role::FirstPrerequisite;
    if !is_standard_stream(source) {
        text.push(b' ');
        text.extend(quote(source.as_os_str(), replace(&mut role, Role::Prerequisite))?);
    }
    for header in headers.clone() {
        text.extend(b" \\\n ");
        text.extend(quote(header, replace(&mut role, Role::Prerequisite))?);
    }
    text.push(b'\n');
    for header in headers.filter(|_| flags.phony_headers) {
        text.extend(quote(header, Role::Target)?);
        text.extend(b":\n");
    }
    Ok(text)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Target,
    FirstPrerequisite,
    Prerequisite,
    /// gcc quotes less than make needs for some odd names, and ninja undoes no more than that.
    AsInGcc,
}

/// Spells a file name so that make reads it as one name, and as nothing else. What make does not
/// need quoted is left bare, for ninja's sake.
fn quoted(name: &OsStr, role: Role) -> Result<Vec<u8>, Error> {
    let has_wildcard = name.as_bytes().iter().any(|byte| b"*?".contains(byte));
    let mut text = Vec::new();
    for &byte in name.as_bytes() {
        let is_special = match byte {
            b' ' | b'\t' | b'#' => true,
            b'\n' => return Err(Error::UnspellableName(name.into())),
            _ if role == Role::AsInGcc => false,
            // It would start a recipe.
            b';' => return Err(Error::UnspellableName(name.into())),
            b':' | b'*' | b'?' => true,
            b'[' => has_wildcard,
            b'%' => role == Role::Target,
            b'|' => role != Role::Target,
            _ => false,
        };
        if is_special {
            // The backslashes before it must not quote the one that quotes it.
            let backslashes = text.iter().rev().take_while(|&&byte| byte == b'\\').count();
            text.extend(std::iter::repeat_n(b'\\', backslashes + 1));
        }
        match (byte, role) {
            (b'$', _) => text.extend(b"$$"),
            // A bare one would make the line an assignment, and no backslash quotes it.
            (b'=', Role::Target | Role::FirstPrerequisite) => text.extend(b"$(strip =)"),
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
