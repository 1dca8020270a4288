//! Reads a source file, but never much more of it than the size limit allows.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::limits;

/// A file as it was saved.
#[derive(Clone, Debug)]
pub struct Input {
    /// Names the file in messages, and its folder is the first place for `#include "..."`.
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

impl Input {
    pub fn read(path: &Path) -> io::Result<Input> {
        Input::read_from(path, File::open(path)?)
    }

    pub fn stdin() -> io::Result<Input> {
        Input::read_from(Path::new("<stdin>"), io::stdin().lock())
    }

    /// One byte past the limit is enough for decoding to refuse the file, even an endless one.
    fn read_from(path: &Path, reader: impl Read) -> io::Result<Input> {
        let mut bytes = Vec::with_capacity(16 << 10);
        reader.take(limits::FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
        Ok(Input { path: path.to_owned(), bytes })
    }
}
