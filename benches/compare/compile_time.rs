//! The time and memory that it takes to turn mini-C into assembly (for tcc, into an object).

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::{least_cost, minicc, work_file};
use crate::programs::{Program, for_mini_c};
use crate::project::{clang, project_path};
use crate::table::Table;

/// A compiler, with all its arguments but the files.
struct Entrant {
    name: String,
    command: Command,
    /// Whether it takes seconds on the large file, where one run is precise enough.
    is_slow: bool,
}

pub fn report(runs: u32) {
    let small = project_path("benches/programs/mini/queens.c");
    let lines = fs::read_to_string(&small).unwrap().lines().count();
    compare("A small file", &small, lines, peers().chain(ours()), |_| 10 * runs);

    let (large, lines) = joined("large.c", 18_000);
    let runs_of = |entrant: &Entrant| if entrant.is_slow { 1 } else { 2 * runs };
    compare("A large file", &large, lines, peers().chain(ours()), runs_of);

    let (huge, lines) = joined("huge.c", 1_000_000);
    compare("A huge file", &huge, lines, ours(), |_| 1);
}

fn ours() -> impl Iterator<Item = Entrant> {
    ["-O2", "-O2 --threads=1", "-O0", "-O0 --threads=1"].into_iter().map(|flags| {
        let mut command = minicc();
        command.args(["-std=mini-c", "-S"]).args(flags.split(' '));
        Entrant { name: format!("minicc {flags}"), command, is_slow: false }
    })
}

fn peers() -> impl Iterator<Item = Entrant> {
    let tcc = Command::new("tcc").arg("-v").output().is_ok().then_some("tcc");
    let peers = [
        // The large file repeats its functions, and gcc would compile only one of each.
        (Some("gcc"), "-O2", "-S -fno-ipa-icf"),
        (clang(), "-O2", "-S"),
        (Some("gcc"), "-O0", "-S"),
        (tcc, "-O0", "-c"),
    ];
    peers.into_iter().filter_map(move |(compiler, level, flags)| {
        let mut command = for_mini_c(compiler?);
        command.arg(level).args(flags.split(' '));
        Some(Entrant { name: format!("{} {level}", compiler?), command, is_slow: compiler != tcc })
    })
}

/// Prints a table in which the first entrant is the yardstick.
fn compare(
    title: &str,
    source: &Path,
    lines: usize,
    entrants: impl Iterator<Item = Entrant>,
    runs_of: impl Fn(&Entrant) -> u32,
) {
    let headings =
        ["Compiler", "Wall (ms)", "CPU (ms)", "Peak (MiB)", "Lines a second", "Speed-up"];
    let table = Table::begin(&format!("{title}: {lines} lines"), &headings);
    let mut yardstick = None;
    for mut entrant in entrants {
        let runs = runs_of(&entrant);
        entrant.command.arg("-w").arg(source).arg("-o").arg(work_file("compiled"));
        let cost = least_cost(&mut entrant.command, runs);
        let speed_up = *yardstick.get_or_insert(cost.wall_seconds) / cost.wall_seconds;
        let figures = [1e3 * cost.wall_seconds, 1e3 * cost.cpu_seconds, cost.peak_mebibytes];
        let rates = [format!("{:.0}", lines as f64 / cost.wall_seconds), format!("{speed_up:.1}")];
        table.row(
            &entrant.name,
            figures.map(|figure| format!("{figure:.1}")).into_iter().chain(rates),
        );
    }
}

/// Joins copies of all the mini-C programs, round after round, into one of at least `least_lines`.
fn joined(name: &str, least_lines: usize) -> (PathBuf, usize) {
    let read = |program: &Program| fs::read_to_string(&program.source).unwrap();
    let sources: Vec<_> = Program::of_set("mini", "").iter().map(read).collect();
    let lines_a_round: usize = sources.iter().map(|source| source.lines().count() + 1).sum();
    let rounds = least_lines.div_ceil(lines_a_round);

    // Written bit by bit, since Linux counts this process's peak memory in that of its children.
    let path = work_file(name);
    let mut file = BufWriter::new(File::create(&path).unwrap());
    let mut calls = String::new();
    for (copy, source) in sources.iter().cycle().take(rounds * sources.len()).enumerate() {
        file.write_all(renamed(source, &format!("_{copy}")).as_bytes()).unwrap();
        calls += &format!("  main_{copy}();\n");
    }
    writeln!(file, "int main() {{\n{calls}  return 0;\n}}").and_then(|()| file.flush()).unwrap();
    (path, rounds * lines_a_round + 3)
}

/// Adds `suffix` to each of the program's own names.
fn renamed(source: &str, suffix: &str) -> String {
    const KEPT: [&str; 9] =
        ["int", "struct", "if", "else", "while", "return", "sizeof", "putchar", "malloc"];
    // A character literal is one word that starts with a quote.
    let in_word = |c: char| c.is_ascii_alphanumeric() || "_'\\".contains(c);
    let pieces = source.split_inclusive(|c| !in_word(c)).flat_map(|piece| {
        let (word, rest) = piece.split_at(piece.find(|c| !in_word(c)).unwrap_or(piece.len()));
        let is_own = word.starts_with(|c: char| c.is_ascii_alphabetic()) && !KEPT.contains(&word);
        [word, if is_own { suffix } else { "" }, rest]
    });
    pieces.collect()
}
