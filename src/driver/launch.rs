//! `--run`: minicc becomes the program, which so has its streams, its signals and its status.

use std::ffi::OsString;
use std::fs::File;
use std::os::fd::AsRawFd;
use std::os::unix::fs::OpenOptionsExt;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

use super::error::Error;
use super::output::Content;
use super::{gcc, signals};

/// Returns only if the program cannot start.
pub fn launch(executable: &Content, name: &Path, arguments: &[OsString]) -> Error {
    match signals::deferred(|| unnamed_copy(executable)) {
        Ok(file) => {
            let path = format!("/proc/self/fd/{}", file.as_raw_fd());
            Error::Start(Command::new(path).arg0(name).args(arguments).exec())
        }
        Err(error) => error,
    }
}

/// An open file that has no name any more, since nobody would be left to remove it.
fn unnamed_copy(executable: &Content) -> Result<File, Error> {
    let folder = gcc::temporary_folder()?;
    let path = folder.path().join("program");
    let created = File::options().write(true).create_new(true).mode(0o700).open(&path);
    let written = created.and_then(|file| executable.write_to(file));
    written.and_then(|()| File::open(&path)).map_err(Error::writing(&path))
}
