//! Runs commands, and finds what each costs on a machine whose speed wavers.

use std::fs::{self, File};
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

/// The least that a command costs in several runs.
pub fn least_cost(command: &mut Command, runs: u32) -> Cost {
    (0..runs).map(|_| run(command).0).reduce(Cost::least).expect("there is a run")
}

/// The mean CPU time of each executable, which runs in the folder of `expected_file` and must print
/// that file's text. They run all at once on one processor, so the scheduler deals each change in
/// the machine's speed out to all of them.
pub fn side_by_side(executables: &[PathBuf], expected_file: &Path, runs: u32) -> Vec<f64> {
    let expected = fs::read(expected_file).unwrap();
    let processor = last_processor();
    let output = |executable: &Path| format!("{}.output", executable.display());
    let start = |executable: &PathBuf| {
        let mut command = Command::new("taskset");
        command.args(["-c", &processor]).arg(executable).stdin(Stdio::null());
        command.current_dir(expected_file.parent().unwrap());
        command.stdout(File::create(output(executable)).unwrap()).spawn().expect("taskset starts")
    };
    let mut means = vec![0.0; executables.len()];
    for _ in 0..runs {
        let children: Vec<_> = executables.iter().map(start).collect();
        for ((mut child, executable), mean) in children.into_iter().zip(executables).zip(&mut means)
        {
            let end = child.wait4().unwrap();
            let is_right =
                end.status.success() && fs::read(output(executable)).unwrap() == expected;
            assert!(is_right, "{} gives the wrong result", executable.display());
            *mean += (end.rusage.utime + end.rusage.stime).as_secs_f64() / f64::from(runs);
        }
    }
    means
}

/// Of those that this process may run on.
fn last_processor() -> String {
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let list = status.lines().find_map(|line| line.strip_prefix("Cpus_allowed_list:")).unwrap();
    list.rsplit(|c: char| !c.is_ascii_digit()).next().unwrap().to_owned()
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
