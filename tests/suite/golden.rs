//! Runs each `tests/golden/DIALECT/NAME.c` and compares what it prints with `NAME.out`.
//!
//! `NAME.in`, if there is one, is its standard input. Comment lines can ask for more:
//!
//! - `// flags: -fwrapv` adds flags;
//! - `// status: 3` expects that exit status rather than 0;
//! - `// trap: division by zero` expects that fault (or `null pointer`, `stack overflow`, `abort`);
//! - `// unlike gcc: why` says that C does not promise this output, so gcc is not asked.
//!
//! `GOLDEN=word` runs only the programs with that word in their path.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{
    Dialect, End, Execute, Outcome, Scratch, assert_no_failures, c_files, failures, setting,
};

const SIGABRT: i32 = 6;
const SIGFPE: i32 = 8;
const SIGSEGV: i32 = 11;

const CONFIGURATIONS: [&str; 3] = ["-O0", "-O2", "--registers=4"];

#[test]
fn mini_c() {
    check_folder(Dialect::MiniC);
}

#[test]
fn mini_c_ext() {
    check_folder(Dialect::MiniCExt);
}

#[test]
fn c11() {
    check_folder(Dialect::C11);
}

#[test]
fn mini_c_keeps_its_meaning_in_the_default_dialect() {
    assert_no_failures(&failures(&Golden::all(Dialect::MiniC), |golden| golden.check(&[])));
}

/// Keeps the `.out` files honest: they say what C says, and not merely what minicc once did.
#[test]
fn gcc_agrees_with_the_expected_output() {
    let mut goldens = Golden::all(Dialect::MiniC);
    goldens.extend(Golden::all(Dialect::C11));
    goldens.retain(|golden| golden.directive("unlike gcc").or(golden.directive("trap")).is_none());
    assert_no_failures(&failures(&goldens, Golden::check_with_gcc));
}

fn check_folder(dialect: Dialect) {
    assert_no_failures(&failures(&Golden::all(dialect), |golden| {
        CONFIGURATIONS.iter().try_for_each(|flag| golden.check(&[&dialect.flag(), flag]))
    }));
}

struct Golden {
    dialect: Dialect,
    path: PathBuf,
    source: String,
}

impl Golden {
    fn all(dialect: Dialect) -> Vec<Self> {
        let word: String = setting("GOLDEN").unwrap_or_default();
        c_files(&format!("tests/golden/{}", dialect.name()))
            .into_iter()
            .filter(|path| path.to_string_lossy().contains(&word))
            .map(|path| Self { dialect, source: fs::read_to_string(&path).unwrap(), path })
            .collect()
    }

    /// The text after `// name: `.
    fn directive(&self, name: &str) -> Option<&str> {
        let prefix = format!("// {name}: ");
        self.source.lines().find_map(|line| line.strip_prefix(&prefix))
    }

    fn flags(&self) -> impl Iterator<Item = &str> {
        self.directive("flags").unwrap_or_default().split_whitespace()
    }

    fn check(&self, flags: &[&str]) -> Result<(), String> {
        let scratch = Scratch::new();
        let mut minicc = scratch.minicc();
        minicc.arg("--verify").args(flags).args(self.flags()).arg(&self.path);
        self.judge(&scratch, minicc.args(["-o", "prog"]).outcome())
            .map_err(|why| format!("{} {}: {why}", self.path.display(), flags.join(" ")))
    }

    fn check_with_gcc(&self) -> Result<(), String> {
        let scratch = Scratch::new();
        scratch.write("prog.c", self.dialect.in_standard_c(&self.source).unwrap());
        let mut gcc = scratch.command("gcc");
        gcc.args(["-std=c11", "-w", "-I"]).arg(self.path.parent().unwrap()).args(self.flags());
        self.judge(&scratch, gcc.args(["prog.c", "-o", "prog"]).outcome())
            .map_err(|why| format!("{} under gcc: {why}", self.path.display()))
    }

    /// Runs the `prog` that `build` has made.
    fn judge(&self, scratch: &Scratch, build: Outcome) -> Result<(), String> {
        if !build.succeeded() {
            return Err(format!("does not compile: {build}"));
        }
        let input = fs::read(self.path.with_extension("in")).unwrap_or_default();
        let outcome = scratch.program("prog").outcome_on(&input);
        let (end, message) = self.expected_end();
        if outcome.end != end {
            return Err(format!("should end with {end:?}, not {outcome}"));
        }
        if !outcome.stderr.contains(message) {
            return Err(format!("should say {message:?} on stderr: {outcome}"));
        }
        compare(&self.path.with_extension("out"), &outcome)
    }

    /// How the program must end, and words that it must leave on standard error.
    fn expected_end(&self) -> (End, &str) {
        match self.directive("trap") {
            None => (End::Status(self.directive("status").map_or(0, |n| n.parse().unwrap())), ""),
            Some(trap @ "division by zero") => (End::Signal(SIGFPE), trap),
            Some(trap @ ("null pointer" | "stack overflow")) => (End::Signal(SIGSEGV), trap),
            Some("abort") => (End::Signal(SIGABRT), ""),
            Some(trap) => panic!("{}: unknown trap {trap:?}", self.path.display()),
        }
    }
}

/// Names the first line of the output that differs from the file.
fn compare(file: &Path, outcome: &Outcome) -> Result<(), String> {
    let expected = fs::read(file).map_err(|error| format!("{}: {error}", file.display()))?;
    if expected == outcome.stdout {
        return Ok(());
    }
    let same = expected.iter().zip(&outcome.stdout).take_while(|(a, b)| a == b).count();
    let index = expected[..same].iter().filter(|&&byte| byte == b'\n').count();
    let line = |bytes: &[u8]| {
        let line = bytes.split_inclusive(|&byte| byte == b'\n').nth(index).unwrap_or_default();
        line.escape_ascii().to_string()
    };
    let (wanted, found) = (line(&expected), line(&outcome.stdout));
    Err(format!("line {} of the output\n  should be: {wanted}\n     but is: {found}", index + 1))
}
