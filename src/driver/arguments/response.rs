//! Response files: the word `@name` stands for the words in the file `name`.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::Path;

use crate::base::source::Input;
use crate::driver::error::Error;

/// Stops a file that names itself.
const MOST_FILES: usize = 2000;

/// As in gcc, a word stays as it is if there is no such file. So does the name of a file that
/// starts with `@`, and so do the arguments after `--`.
pub fn expand(words: impl IntoIterator<Item = OsString>) -> Result<Vec<OsString>, Error> {
    let mut pending: Vec<_> = words.into_iter().collect();
    pending.reverse();
    let (mut expanded, mut files) = (Vec::new(), 0);
    while let Some(word) = pending.pop_if(|word| word != "--") {
        let named =
            word.as_bytes().strip_prefix(b"@").map(|name| Path::new(OsStr::from_bytes(name)));
        let Some(path) = named.filter(|path| path.exists() && !Path::new(&word).exists()) else {
            expanded.push(word);
            continue;
        };
        files += 1;
        if files > MOST_FILES {
            return Err(Error::Usage(format!(
                "the response file `{}` leads to itself",
                path.display()
            )));
        }
        let text = Input::read(path).map_err(Error::reading(path))?.bytes;
        pending.extend(split(&text).into_iter().rev());
    }
    expanded.extend(pending.into_iter().rev());
    Ok(expanded)
}

/// White space separates words, except in quotes of either kind or after a backslash.
fn split(text: &[u8]) -> Vec<OsString> {
    let (mut words, mut word, mut quote) = (Vec::new(), None::<Vec<u8>>, None);
    let mut bytes = text.iter().copied();
    while let Some(byte) = bytes.next() {
        if quote.is_none() && byte.is_ascii_whitespace() {
            words.extend(word.take());
            continue;
        }
        let word = word.get_or_insert_default();
        match byte {
            b'\\' => word.extend(bytes.next()),
            _ if quote == Some(byte) => quote = None,
            b'"' | b'\'' if quote.is_none() => quote = Some(byte),
            _ => word.push(byte),
        }
    }
    words.into_iter().chain(word).map(OsString::from_vec).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_and_backslashes_hold_a_word_together() {
        let words = split(b" -DA=\"b 'c'\"\n\ta\\ b '' '\\''x");
        assert_eq!(words, ["-DA=b 'c'", "a b", "", "'x"]);
    }
}
