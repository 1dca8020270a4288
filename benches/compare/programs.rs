//! The benchmark programs, and how each compiler builds them.

use std::path::PathBuf;
use std::process::Command;

use crate::measure::{minicc, run, side_by_side, work_file};
use crate::project::{c_files, project_path};

/// The folders under benches/programs. The optimizer is never tuned on the last two.
pub const SETS: [&str; 5] = ["mini", "c", "numeric", "untuned-mini", "untuned-c"];

pub struct Program {
    /// Its set and its own name, as in `mini/queens`.
    pub name: String,
    pub source: PathBuf,
    is_mini_c: bool,
}

impl Program {
    /// The programs of a set that have `word` in their name.
    pub fn of_set(set: &str, word: &str) -> Vec<Self> {
        let program = |source: PathBuf| Self {
            name: format!("{set}/{}", source.file_stem().unwrap().display()),
            is_mini_c: set.ends_with("mini"),
            source,
        };
        let all = c_files(&format!("benches/programs/{set}")).into_iter().map(program);
        all.filter(|program| program.name.contains(word)).collect()
    }

    pub fn all(word: &str) -> Vec<Self> {
        SETS.iter().flat_map(|set| Self::of_set(set, word)).collect()
    }

    fn work_file(&self, variant: &str) -> PathBuf {
        work_file(&format!("{}-{variant}", self.name.replace('/', "-")))
    }

    /// Compiles with minicc, and returns the assembly file.
    pub fn assembly(&self, flag: &str) -> PathBuf {
        let path = self.work_file(&format!("minicc{flag}.s"));
        let dialect = if self.is_mini_c { "-std=mini-c" } else { "-std=c11" };
        run(minicc().args(["-w", dialect, flag]).arg(&self.source).arg("-o").arg(&path));
        path
    }

    /// Builds with gcc or clang at `-O2`, and returns the executable.
    pub fn built_by(&self, compiler: &str) -> PathBuf {
        let path = self.work_file(compiler);
        let mut command =
            if self.is_mini_c { for_mini_c(compiler) } else { Command::new(compiler) };
        run(command.args(["-w", "-O2"]).arg(&self.source).args(["-lm", "-o"]).arg(&path));
        path
    }

    /// The CPU time of each executable, in seconds.
    pub fn race(&self, executables: &[PathBuf], runs: u32) -> Vec<f64> {
        side_by_side(executables, &self.source.with_extension("out"), runs)
    }
}

/// A C compiler that reads mini-C.
pub fn for_mini_c(compiler: &str) -> Command {
    let mut command = Command::new(compiler);
    command.arg("-include").arg(project_path("tests/suite/support/mini-c.h"));
    command
}

/// Links without minicc's runtime, so that only the code differs from gcc's and clang's.
pub fn link_with_libc(files: &[PathBuf]) -> PathBuf {
    let path = files.last().expect("there is a file to link").with_extension("");
    run(Command::new("gcc").args(files).args(["-lm", "-pthread", "-o"]).arg(&path));
    path
}
