//! Runs each `tests/golden/DIALECT/NAME.c` and compares what it prints with `NAME.out`.
//!
//! `NAME.in`, if there is one, is its standard input. Comment lines can ask for more:
//!
//! - `// flags: -fwrapv -pthread` adds flags, and `-lm` is always given;
//! - `// status: 3` expects that exit status rather than 0;
//! - `// trap: division by zero` expects that fault (or `null pointer`, `stack overflow`, `abort`);
//! - `// needs clang: why` has clang confirm the output in place of gcc;
//! - `// unlike gcc: why` says that no other compiler can confirm the output;
//! - `// not interpreted: why` keeps the program from the interpreters;
//! - `// interpreted once: why` leaves it to the last of them.
//!
//! `GOLDEN=word` runs only the programs with that word in their path.

use std::fs;
use std::path::{Path, PathBuf};

use signal_hook::consts::{SIGABRT, SIGFPE, SIGSEGV};

use crate::support::{
    CLANG, Dialect, End, Execute, Outcome, Scratch, assert_no_failures, c_files, failures,
    installed, setting,
};

const CONFIGURATIONS: [&str; 3] = ["-O0", "-O2", "--registers=4"];
/// The flags that print a program's RTL, and those that then run that text: once as it is first
/// built, and once as the optimizer leaves it.
const ROUND_TRIPS: [[&str; 2]; 2] = [["-O0", "--interp-ertl -O0"], ["-O2", "--interp-rtl -O0"]];
const UNBUFFERED: &str = "#include <stdio.h>
    __attribute__((constructor)) static void start(void) { setbuf(stdout, 0); }";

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
fn gnu17() {
    check_folder(Dialect::Gnu17);
}

#[test]
fn c23() {
    check_folder(Dialect::C23);
}

#[test]
fn mini_c_keeps_its_meaning_in_the_default_dialect() {
    assert_no_failures(&failures(&Golden::all(Dialect::MiniC), |golden| golden.check(&[])));
}

#[test]
fn the_interpreters_agree_and_rtl_reads_back() {
    assert_no_failures(&failures(&Golden::of_every_dialect(), |golden| {
        let name = |flags: &str, why| format!("{} {flags}: {why}", golden.path.display());
        ROUND_TRIPS.iter().try_for_each(|[level, flags]| {
            golden
                .check_round_trip(level, flags)
                .map_err(|why| name(&format!("{level} as RTL"), why))
        })?;
        let flags = "--interp-ltl --registers=4";
        match golden.directive("not interpreted") {
            None => golden.interpret(&golden.path, flags).map_err(|why| name(flags, why)),
            Some(_) => Ok(()),
        }
    }));
}

/// Keeps the `.out` files honest: they say what C says, and not merely what minicc once did.
#[test]
fn gcc_agrees_with_the_expected_output() {
    let mut goldens = Golden::of_every_dialect();
    goldens.retain(|golden| golden.directive("unlike gcc").is_none());
    assert_no_failures(&failures(&goldens, Golden::check_with_peer));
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

    fn of_every_dialect() -> Vec<Self> {
        let all: Vec<_> = Dialect::ALL.into_iter().flat_map(Self::all).collect();
        assert!(!all.is_empty(), "no golden program has the word $GOLDEN in its path");
        all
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
        self.judge(&scratch, minicc.args(["-lm", "-o", "prog"]).outcome(), self.expected_end().1)
            .map_err(|why| format!("{} {}: {why}", self.path.display(), flags.join(" ")))
    }

    /// A program that is not to be interpreted is built from its RTL instead.
    fn check_round_trip(&self, level: &str, interpreter: &str) -> Result<(), String> {
        let scratch = Scratch::new();
        let flags = format!("{} {level} --emit=rtl -o prog.rtl", self.dialect.flag());
        scratch.minicc_with(&flags).args(self.flags()).arg(&self.path).succeed();
        if self.directive("not interpreted").or(self.directive("interpreted once")).is_none() {
            return self.interpret(&scratch.path("prog.rtl"), interpreter);
        }
        let build =
            scratch.minicc_with("--verify -O0 prog.rtl -lm -o prog").args(self.flags()).outcome();
        self.judge(&scratch, build, self.expected_end().1)
    }

    fn interpret(&self, source: &Path, flags: &str) -> Result<(), String> {
        let scratch = Scratch::new();
        let mut minicc = scratch.minicc_with(&format!("--verify {} {flags}", self.dialect.flag()));
        let outcome = minicc.args(self.flags()).arg(source).outcome_on(&self.input());
        match self.expected_end() {
            (End::Signal(signal), words) => {
                self.compare(&outcome, End::Status(128 + signal), words)
            }
            (end, words) => self.compare(&outcome, end, words),
        }
    }

    /// Another compiler's program has no runtime to report a fault, or to flush its output then.
    fn check_with_peer(&self) -> Result<(), String> {
        let peer = if self.directive("needs clang").is_some() { &CLANG[..] } else { &["gcc"] };
        let Some(peer) = installed(peer) else { return Ok(()) };
        let scratch = Scratch::new();
        scratch.write("prog.c", self.dialect.in_standard_c(&self.source));
        let mut command = scratch.command(peer);
        command.args([self.dialect.flag_for_peer(), "-w", "-I"]).arg(self.path.parent().unwrap());
        command.args(self.flags().filter(|flag| !flag.starts_with("--")));
        if self.directive("trap").is_some() {
            scratch.write("unbuffered.c", UNBUFFERED);
            command.arg("unbuffered.c");
        }
        let build = command.args(["prog.c", "-lm", "-latomic", "-o", "prog"]).outcome();
        self.judge(&scratch, build, "")
            .map_err(|why| format!("{} under {peer}: {why}", self.path.display()))
    }

    /// Runs the `prog` that `build` has made.
    fn judge(&self, scratch: &Scratch, build: Outcome, message: &str) -> Result<(), String> {
        if !build.succeeded() {
            return Err(format!("does not compile: {build}"));
        }
        let end = self.expected_end().0;
        self.compare(&scratch.program("prog").outcome_on(&self.input()), end, message)
    }

    fn input(&self) -> Vec<u8> {
        fs::read(self.path.with_extension("in")).unwrap_or_default()
    }

    fn compare(&self, outcome: &Outcome, end: End, message: &str) -> Result<(), String> {
        if outcome.end != end {
            return Err(format!("should end with {end:?}, not {outcome}"));
        }
        if !outcome.stderr.contains(message) {
            return Err(format!("should say {message:?} on stderr: {outcome}"));
        }
        compare(&self.path.with_extension("out"), outcome)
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
