//! Reads a source file, but never much more of it than the size limit allows.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::decode::decode;
use super::diagnostics::Diagnostics;
use super::limits;
use super::sources::{Author, Origin, Sources};
use super::span::{Position, Span};

/// A file as it was saved.
#[derive(Clone, Debug)]
pub struct Input {
    /// Names the file in messages, and its folder is the first place for `#include "..."`.
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

impl Input {
    pub fn read(path: &Path) -> io::Result<Input> {
        let file = File::open(path)?;
        let size = file.metadata()?.len().min(limits::FILE_SIZE as u64);
        Input::read_from(path, file, size as usize)
    }

    pub fn stdin() -> io::Result<Input> {
        Input::read_from(Path::new("<stdin>"), io::stdin().lock(), 0)
    }

    /// For a file that is not C: adds it to the sources, and gives its text and where that starts.
    pub fn into_text(
        self,
        sources: &mut Sources,
        diagnostics: &mut Diagnostics,
    ) -> Option<(String, Position)> {
        let decoded = decode(self.bytes);
        let problem = decoded.as_ref().err().map(ToString::to_string);
        let decoded = decoded.unwrap_or_default();
        let text = String::from_utf8(decoded.text.clone());
        let start = sources.add(&self.path, Origin::Main, Author::Program, decoded.into()).start;
        let (offset, problem) = match (problem, text) {
            (None, Ok(text)) => return Some((text, start)),
            (None, Err(error)) => {
                (error.utf8_error().valid_up_to(), "save the file as UTF-8".into())
            }
            (Some(problem), _) => (0, problem),
        };
        diagnostics.error(Span::at(Position(start.0 + offset as u32)), problem);
        None
    }

    /// One byte past the limit is enough for decoding to refuse the file, even an endless one.
    fn read_from(path: &Path, reader: impl Read, likely_size: usize) -> io::Result<Input> {
        let mut bytes = Vec::with_capacity(likely_size + 1);
        reader.take(limits::FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
        Ok(Input { path: path.to_owned(), bytes })
    }
}
