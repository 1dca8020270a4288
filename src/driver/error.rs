//! The ways in which a run can fail, and the exit status of each.

use std::io;
use std::path::PathBuf;
use std::process::ExitStatus;

/// The exit status when the program is refused.
const REFUSED: u8 = 1;
/// The exit status of every other failure.
pub const FAILED: u8 = 2;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The diagnostics have said why.
    #[error("the program is refused")]
    Refused,

    #[error("{0}")]
    Usage(String),
    #[error("no input files; try `minicc prog.c`, or `minicc --help`")]
    NoInput,
    #[error("unknown flag `{flag}`{}", suggestion(near))]
    UnknownFlag { flag: String, near: Option<String> },
    #[error("`{flag}` is not supported{}", suggestion(near))]
    Unsupported { flag: String, near: Option<String> },
    #[error("`{flag}` is not supported: {reason}")]
    Unmet { flag: String, reason: &'static str },
    #[error("`{0}` needs a value")]
    MissingValue(String),
    #[error("`-fno-{0}`: this pass cannot be turned off; `--list-passes` shows those that can")]
    RequiredPass(&'static str),
    #[error("`--after={0}`: this pass does not run with these flags")]
    IdlePass(&'static str),
    #[error("`--function={name}`: the file defines no such function{}", suggestion(near))]
    NoFunction { name: String, near: Option<String> },
    #[error("`{0}` has no `main` to start from; `-c` makes an object of it, and `-S` assembly")]
    NoMain(PathBuf),

    #[error("cannot read `{path}`: {}", reason(source))]
    Read { path: PathBuf, source: io::Error },
    #[error("there is no file `{0}`; arguments for the program go after `--`")]
    StrayArgument(PathBuf),
    #[error("cannot write `{path}`: {}", reason(source))]
    Write { path: PathBuf, source: io::Error },
    #[error("the output `{output}` would overwrite the input `{input}`")]
    OverwritesInput { output: PathBuf, input: PathBuf },
    #[error("the output `{0}` would overwrite a C source; is a name missing after `-o`?")]
    OverwritesSource(PathBuf),
    #[error("two outputs would both be `{0}`")]
    SameOutput(PathBuf),
    #[error("make has no way to spell the file name {0:?}")]
    UnspellableName(PathBuf),

    #[error("cannot run gcc, which assembles and links: {}; `-S` needs no gcc", reason(.0))]
    NoGcc(io::Error),
    #[error("gcc could not {task} ({status})")]
    Gcc { task: &'static str, status: ExitStatus },
    #[error("cannot start the program: {}", reason(.0))]
    Start(io::Error),
}

impl Error {
    pub fn status(&self) -> u8 {
        if matches!(self, Error::Refused) { REFUSED } else { FAILED }
    }

    pub fn reading(path: impl Into<PathBuf>) -> impl FnOnce(io::Error) -> Error {
        |source| Error::Read { path: path.into(), source }
    }

    pub fn writing(path: impl Into<PathBuf>) -> impl FnOnce(io::Error) -> Error {
        |source| Error::Write { path: path.into(), source }
    }
}

fn suggestion(near: &Option<String>) -> String {
    near.as_ref().map(|near| format!("; did you mean `{near}`?")).unwrap_or_default()
}

/// The system's words for an error, without its number.
fn reason(error: &io::Error) -> String {
    let mut text = error.to_string();
    text.truncate(text.find(" (os error").unwrap_or(text.len()));
    text
}
