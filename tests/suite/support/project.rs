//! Where the project's files and the compilers are. The benchmark shares this file.

use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// The compiler under test: `$MINICC`, or else the one that Cargo has just built.
pub fn minicc_path() -> PathBuf {
    let path = env::var_os("MINICC").unwrap_or_else(|| env!("CARGO_BIN_EXE_minicc").into());
    path::absolute(path).unwrap()
}

/// The absolute form of a path that starts at the project's root.
pub fn project_path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

/// The C files in one of the project's folders, in the order of their names.
pub fn c_files(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(project_path(folder)).unwrap();
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.retain(|path| path.extension().is_some_and(|extension| extension == "c"));
    assert!(!files.is_empty(), "no C files in {folder}");
    files.sort();
    files
}

pub const CLANG: [&str; 5] = ["clang-21", "clang-20", "clang-19", "clang-18", "clang"];

/// The name under which clang is installed, if it is.
pub fn clang() -> Option<&'static str> {
    CLANG.into_iter().find(|name| Command::new(name).arg("--version").output().is_ok())
}
