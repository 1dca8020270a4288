//! A temporary folder, and commands that run in it.

use std::ffi::OsStr;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

use super::project::minicc_path;

/// A folder that is removed when dropped. Commands run inside it, so tests name files by short
/// relative paths, and messages that quote them are the same on every machine.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::with_prefix("minicc-test-").unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, and makes the folders above it.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// What the folder holds, hidden files included, in order.
    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// A tool from `PATH`, such as `gcc`.
    pub fn command(&self, tool: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(tool);
        command.current_dir(self.0.path());
        command
    }

    /// The compiler under test.
    pub fn minicc(&self) -> Command {
        self.command(minicc_path())
    }

    /// The compiler under test, with arguments that spaces separate.
    pub fn minicc_with(&self, arguments: &str) -> Command {
        let mut command = self.minicc();
        command.args(arguments.split_whitespace());
        command
    }

    /// An executable that was built in this folder.
    pub fn program(&self, name: &str) -> Command {
        self.command(self.path(name))
    }
}
