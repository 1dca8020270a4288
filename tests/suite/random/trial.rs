//! Runs one program in several configurations, and compares each with `gcc -O0`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::time::Duration;

use crate::support::{Dialect, End, Execute, Outcome, Scratch, clang, project_path};

const COMPILE_LIMIT: Duration = Duration::from_secs(30);
const ORACLE_RUN_LIMIT: Duration = Duration::from_secs(2);
const RUN_LIMIT: Duration = Duration::from_secs(6);

/// freestanding.c, compiled once.
static LIBRARY: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    fs::create_dir_all(folder).unwrap();
    // Another run of the tests may be linking with the old object.
    let object = tempfile::NamedTempFile::new_in(folder).unwrap();
    Command::new("gcc")
        .args(["-O1", "-ffreestanding", "-fno-stack-protector", "-c", "-o"])
        .args([object.path(), &project_path("tests/suite/random/freestanding.c")])
        .succeed();
    let path = folder.join("freestanding.o");
    object.persist(&path).unwrap();
    path
});

/// Has the functions that divide and convert 128-bit integers.
static LIBGCC: LazyLock<String> = LazyLock::new(|| {
    Command::new("gcc").arg("-print-libgcc-file-name").outcome().text().trim().to_owned()
});

/// What a program did, or the step that could not build it.
type Attempt = Result<Outcome, String>;

/// A configuration that disagrees with gcc.
pub struct Disagreement {
    /// Shrinking must keep this, or it may drift to another fault.
    pub symptom: String,
    pub detail: String,
}

impl Disagreement {
    /// The failure of a [`step`].
    pub fn in_building(detail: String) -> Self {
        Self { symptom: detail.lines().next().unwrap_or_default().to_owned(), detail }
    }
}

/// Why a program is of no use for a comparison.
#[derive(Debug)]
pub enum Rejection {
    Invalid(String),
    Endless,
}

/// One program, with what gcc makes of it.
pub struct Trial {
    scratch: Scratch,
    dialect: Dialect,
    expected: Outcome,
}

impl Trial {
    pub fn new(dialect: Dialect, source: &str) -> Result<Self, Rejection> {
        let scratch = Scratch::new();
        scratch.write("prog.c", source);
        scratch.write("oracle.c", dialect.in_standard_c(source));
        let mut gcc = scratch.command("gcc");
        gcc.args([
            dialect.flag_for_peer(),
            "-Werror=implicit-function-declaration",
            "-fno-stack-protector",
            // Or else gcc takes `0.0 - (double)n` for `-(double)n`, which is wrong for zero.
            "-frounding-math",
        ]);
        let expected = step("gcc", gcc.args(["-pipe", "-c", "oracle.c", "-o", "prog.o"]))
            .and_then(|()| link_and_run(&scratch, ORACLE_RUN_LIMIT))
            .map_err(Rejection::Invalid)?;
        match expected.end {
            End::Status(_) => Ok(Self { scratch, dialect, expected }),
            End::Signal(_) => Err(Rejection::Invalid(format!("gcc's code ends with {expected}"))),
            End::OutOfTime => Err(Rejection::Endless),
        }
    }

    /// `configuration` is minicc's flags, or `sanitize` or `clang` to check the program itself.
    pub fn disagreement(&self, configuration: &str) -> Option<Disagreement> {
        let attempt = match configuration {
            "sanitize" => self.with_peer("gcc", "-fsanitize=undefined,address"),
            "clang" => self.with_peer(clang().expect("clang is not installed"), "-O2"),
            flags => self.with_minicc(flags),
        };
        let (symptom, detail) = match attempt {
            Err(detail) => return Some(Disagreement::in_building(detail)),
            Ok(outcome) if outcome.end != self.expected.end => {
                ("wrong result".to_owned(), format!("{outcome}, not {}", self.expected))
            }
            Ok(outcome) if outcome.stdout != self.expected.stdout => {
                let pairs = outcome.stdout.iter().zip(&self.expected.stdout);
                let same = pairs.take_while(|(ours, theirs)| ours == theirs).count();
                ("wrong result".to_owned(), format!("wrong output after {same} bytes; {outcome}"))
            }
            Ok(_) => return None,
        };
        Some(Disagreement { symptom, detail })
    }

    fn with_minicc(&self, flags: &str) -> Attempt {
        let mut minicc = self.scratch.minicc();
        minicc.args(["--verify", "-w", &self.dialect.flag(), "prog.c"]);
        minicc.args(flags.split_whitespace());
        if flags.contains("--interp-") {
            return Ok(minicc.outcome_within(b"", COMPILE_LIMIT));
        }
        step("minicc", minicc.args(["-o", "prog.s"]))?;
        step(
            "as",
            self.scratch.command("as").args(["--fatal-warnings", "prog.s", "-o", "prog.o"]),
        )?;
        link_and_run(&self.scratch, RUN_LIMIT)
    }

    fn with_peer(&self, compiler: &str, flag: &str) -> Attempt {
        let mut peer = self.scratch.command(compiler);
        peer.args([
            self.dialect.flag_for_peer(),
            "-fno-sanitize-recover=all",
            flag,
            "oracle.c",
            "-o",
            "prog",
        ]);
        peer.arg(if compiler == "gcc" { "-Werror=sequence-point" } else { "-Werror=unsequenced" });
        step(compiler, &mut peer)?;
        Ok(self.scratch.program("prog").env("ASAN_OPTIONS", "detect_leaks=0").outcome())
    }
}

fn link_and_run(scratch: &Scratch, limit: Duration) -> Attempt {
    step("ld", scratch.command("ld").arg(&*LIBRARY).args(["prog.o", &LIBGCC, "-o", "prog"]))?;
    Ok(scratch.program("prog").outcome_within(b"", limit))
}

pub fn step(name: &str, command: &mut Command) -> Result<(), String> {
    let outcome = command.outcome_within(b"", COMPILE_LIMIT);
    if outcome.succeeded() { Ok(()) } else { Err(format!("{name} fails with {outcome}")) }
}
