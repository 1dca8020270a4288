//! Runs commands, and keeps the least that each has cost.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

use crate::project::{clang, minicc_path};

#[derive(Clone, Copy)]
pub struct Cost {
    pub wall_seconds: f64,
    pub cpu_seconds: f64,
    pub peak_mebibytes: f64,
}

impl Cost {
    /// Other work on the machine only ever adds, so the least is the best estimate.
    fn least(self, other: Self) -> Self {
        Self {
            wall_seconds: self.wall_seconds.min(other.wall_seconds),
            cpu_seconds: self.cpu_seconds.min(other.cpu_seconds),
            peak_mebibytes: self.peak_mebibytes.min(other.peak_mebibytes),
        }
    }
}

/// A path in the folder for generated sources and executables, which stay there to be profiled.
pub fn work_file(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("bench");
    fs::create_dir_all(&folder).unwrap();
    folder.join(name)
}

pub fn minicc() -> Command {
    Command::new(minicc_path())
}

/// Runs a command, which must succeed. Returns its cost and its standard output.
pub fn run(command: &mut Command) -> (Cost, Vec<u8>) {
    let start = Instant::now();
    let spawned = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn();
    let mut child = spawned.unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
    let mut output = Vec::new();
    child.stdout.take().unwrap().read_to_end(&mut output).unwrap();
    let end = child.wait4().unwrap();
    assert!(end.status.success(), "{command:?}: {}", end.status);
    let cost = Cost {
        wall_seconds: start.elapsed().as_secs_f64(),
        cpu_seconds: (end.rusage.utime + end.rusage.stime).as_secs_f64(),
        peak_mebibytes: end.rusage.maxrss as f64 / f64::from(1 << 20),
    };
    (cost, output)
}

pub fn output_of(command: &mut Command) -> String {
    String::from_utf8(run(command).1).unwrap()
}

/// The least cost of each command, which must print `expected`. They take turns, so that a slow
/// spell of the machine falls on all of them.
pub fn race(commands: &mut [Command], expected: &[u8], runs: u32) -> Vec<Cost> {
    let mut checked = |command: &mut Command| {
        let (cost, output) = run(command);
        assert!(output == expected, "{command:?} prints the wrong output");
        cost
    };
    let mut least: Vec<Cost> = commands.iter_mut().map(&mut checked).collect();
    for _ in 1..runs {
        for (least, command) in least.iter_mut().zip(&mut *commands) {
            *least = least.least(checked(command));
        }
    }
    least
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

/// The hardware and the peers' versions, in a sentence.
pub fn machine() -> String {
    let processors = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model =
        processors.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let model = model.map_or("unknown processor", |(_, model)| model);
    let cores = std::thread::available_parallelism().unwrap();
    let version =
        |compiler| output_of(Command::new(compiler).arg("-dumpversion")).trim().to_owned();
    let clang = clang().map_or("not installed".to_owned(), version);
    format!("{model}, {cores} cores; gcc {}, clang {clang}.", version("gcc"))
}
