//! What each pass is worth: the time of the code without it, over the time with every pass.

use std::fs;
use std::path::PathBuf;

use crate::measure::{geometric_mean, minicc, output_of};
use crate::programs::{Program, link_with_libc};
use crate::table::Table;

/// The greatest of many noisy ratios is mostly luck. So this many of the greatest are measured
/// afresh, with this many times the runs.
const FINALISTS: usize = 2;
const MORE_RUNS: u32 = 5;

/// A program whose code a pass changes.
struct Trial<'a> {
    program: &'a Program,
    pass: &'a str,
    /// With every pass, and without this one.
    executables: [PathBuf; 2],
    slowdown: f64,
}

pub fn report(word: &str, runs: u32) {
    let listing = output_of(minicc().arg("--list-passes"));
    let passes: Vec<_> =
        listing.lines().filter_map(|line| line.split_whitespace().next()).collect();
    let programs = Program::all(word);
    assert!(!programs.is_empty(), "no program has {word:?} in its name");
    let mut trials: Vec<_> =
        programs.iter().flat_map(|program| trials_of(program, &passes, runs)).collect();
    trials.sort_by(|first, second| second.slowdown.total_cmp(&first.slowdown));

    let headings =
        ["Pass", "Programs changed", "Geometric mean", "Greatest", "Where it is greatest"];
    let table = Table::begin("CPU time without a pass, over the time with all", &headings);
    for &pass in &passes {
        let changed: Vec<_> = trials.iter().filter(|trial| trial.pass == pass).collect();
        let mut ratios: Vec<_> = changed.iter().map(|trial| trial.slowdown).collect();
        ratios.resize(programs.len(), 1.0);
        let finalists = changed.iter().take(FINALISTS).map(|trial| {
            let times = trial.program.race(&trial.executables, MORE_RUNS * runs);
            (times[1] / times[0], trial.program.name.clone())
        });
        let (most, place) =
            finalists.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((1.0, String::new()));
        let mean = geometric_mean(&ratios);
        table.row(
            pass,
            [changed.len().to_string(), format!("{mean:.3}"), format!("{most:.2}"), place],
        );
    }
}

fn trials_of<'a>(program: &'a Program, passes: &[&'a str], runs: u32) -> Vec<Trial<'a>> {
    eprintln!("timing {}", program.name);
    let with_all = program.assembly("-O2");
    let (mut executables, mut changing) = (vec![link_with_libc(&with_all)], Vec::new());
    for &pass in passes {
        let without = program.assembly(&format!("-fno-{pass}"));
        if fs::read(&without).unwrap() != fs::read(&with_all).unwrap() {
            executables.push(link_with_libc(&without));
            changing.push(pass);
        }
    }
    let times = program.race(&executables, runs);
    let trial = |(index, pass): (usize, _)| Trial {
        program,
        pass,
        executables: [0, index].map(|it| executables[it].clone()),
        slowdown: times[index] / times[0],
    };
    (1..).zip(changing).map(trial).collect()
}
