//! Writes the outputs of a run. Files are written under other names and then renamed, all of
//! them or none, so that a failure leaves the old ones as they were.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::{OpenOptionsExt, PermissionsExt};
use std::path::Path;

use tempfile::TempPath;

use super::destination::{Destination, Place};
use super::error::Error;
use super::signals;

pub enum Content {
    /// Pieces, in order.
    Text(Vec<String>),
    Bytes(Vec<u8>),
    Executable(Vec<u8>),
}

pub struct Output {
    pub destination: Destination,
    pub content: Content,
}

impl From<String> for Content {
    fn from(text: String) -> Content {
        Content::Text(vec![text])
    }
}

impl Content {
    pub const NOTHING: Content = Content::Text(Vec::new());

    /// Continues a listing with one of the same kind.
    pub fn append(&mut self, more: Content) {
        match (self, more) {
            (Content::Text(pieces), Content::Text(more)) => pieces.extend(more),
            (Content::Bytes(bytes), Content::Bytes(more)) => bytes.extend(more),
            _ => unreachable!("the sources of one run give one kind of content"),
        }
    }

    pub fn write_to(&self, writer: impl Write) -> io::Result<()> {
        let mut writer = BufWriter::with_capacity(64 << 10, writer);
        match self {
            Content::Text(pieces) => {
                pieces.iter().try_for_each(|piece| writer.write_all(piece.as_bytes()))?;
            }
            Content::Bytes(bytes) | Content::Executable(bytes) => writer.write_all(bytes)?,
        }
        writer.flush()
    }
}

pub fn write_all(outputs: &[Output]) -> Result<(), Error> {
    let mut files = Vec::new();
    for Output { destination: Destination { name, place }, content } in outputs {
        match place {
            Place::Stdout => {
                pour(content, Ok(io::stdout().lock())).map_err(Error::writing("<stdout>"))?;
            }
            Place::Stream => {
                let stream = File::options().append(true).open(name);
                pour(content, stream).map_err(Error::writing(name))?;
            }
            Place::File(path) => files.push((name, path, content)),
        }
    }
    signals::deferred(|| {
        let mut drafts = Vec::new();
        for &(name, path, content) in &files {
            drafts.push(draft(path, content).map_err(Error::writing(name))?);
        }
        drafts.into_iter().zip(&files).try_for_each(|(draft, &(name, path, _))| {
            draft.persist(path).map_err(|failure| Error::writing(name)(failure.error))
        })
    })
}

/// A reader that closes its pipe early, as `head` does, has all that it wanted.
fn pour(content: &Content, stream: io::Result<impl Write>) -> io::Result<()> {
    match content.write_to(stream?) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

/// Writes a file that is ready to be renamed to `path`, and that is removed if it is dropped.
fn draft(path: &Path, content: &Content) -> io::Result<TempPath> {
    let is_executable = matches!(content, Content::Executable(_));
    let mode = if is_executable { 0o777 } else { 0o666 };
    let create = |name: &Path| File::options().write(true).create_new(true).mode(mode).open(name);
    let folder = path.parent().unwrap_or(path);
    let draft = tempfile::Builder::new().prefix(".minicc-").make_in(folder, create)?;
    if let Ok(old) = fs::metadata(path) {
        let old = old.permissions().mode() & 0o777;
        // Whoever may read an executable may run it.
        let mode = if is_executable { old | ((old & 0o444) >> 2) } else { old };
        // Some file systems have no permissions to set.
        let _ = draft.as_file().set_permissions(Permissions::from_mode(mode));
    }
    content.write_to(draft.as_file())?;
    Ok(draft.into_temp_path())
}
