//! Where an output goes: what its name leads to, and whether that is one of the inputs.

use std::fs::{self, Metadata};
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::error::Error;
use super::input::is_standard_stream;

/// As many as Linux follows.
const SYMBOLIC_LINKS: usize = 40;

#[derive(Clone, Debug)]
pub struct Destination {
    /// As the user wrote it.
    pub name: PathBuf,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Place {
    Stdout,
    /// A device, a FIFO or an open descriptor: written to, never replaced.
    Stream,
    /// A regular file, old or new, by a path without symbolic links.
    File(PathBuf),
}

impl Destination {
    pub fn stdout() -> Destination {
        Destination { name: "-".into(), place: Place::Stdout }
    }

    pub fn new(name: &Path) -> Result<Destination, Error> {
        if is_standard_stream(name) {
            return Ok(Destination::stdout());
        }
        let place = locate(name).map_err(Error::writing(name))?;
        Ok(Destination { name: name.to_owned(), place })
    }

    pub fn is_file(&self) -> bool {
        matches!(self.place, Place::File(_))
    }
}

fn locate(name: &Path) -> io::Result<Place> {
    let is_special = match fs::metadata(name) {
        Ok(metadata) if metadata.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Ok(metadata) => !metadata.is_file(),
        Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
        Err(error) if name.to_string_lossy().ends_with('/') => return Err(error),
        Err(_) => false,
    };
    // Links are followed one by one, since the last may dangle or stand for a descriptor.
    let mut path = name.to_owned();
    for _ in 0..SYMBOLIC_LINKS {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        let folder = folder.unwrap_or(Path::new(".")).canonicalize()?;
        path = folder.join(path.file_name().ok_or(io::ErrorKind::NotFound)?);
        if path == Path::new(&format!("/proc/{}/fd/1", std::process::id())) {
            return Ok(Place::Stdout);
        }
        if folder.starts_with("/proc") {
            return Ok(Place::Stream);
        }
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => break,
        }
    }
    Ok(if is_special { Place::Stream } else { Place::File(path) })
}

/// Refuses outputs that would overwrite one another, or an input under any of its names.
pub fn check_distinct(outputs: &[&Destination], inputs: &[PathBuf]) -> Result<(), Error> {
    let inputs: FxHashMap<_, _> =
        inputs.iter().filter_map(|input| Some((identity(input, "/dev/stdin")?, input))).collect();
    let mut taken = FxHashSet::default();
    for Destination { name, place } in outputs {
        if let Some(&input) = identity(name, "/dev/stdout").and_then(|file| inputs.get(&file)) {
            return Err(Error::OverwritesInput { output: name.clone(), input: input.clone() });
        }
        if matches!(place, Place::File(path) if !taken.insert(path)) {
            return Err(Error::SameOutput(name.clone()));
        }
    }
    Ok(())
}

/// What all the names of one regular file have in common.
fn identity(name: &Path, standard_stream: &str) -> Option<(u64, u64)> {
    let path = if is_standard_stream(name) { Path::new(standard_stream) } else { name };
    fs::metadata(path).ok().filter(Metadata::is_file).map(|file| (file.dev(), file.ino()))
}
