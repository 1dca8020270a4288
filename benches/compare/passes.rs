//! What each pass is worth: the time of the code without it, over the time with every pass.

use std::fs;

use crate::measure::{geometric_mean, minicc, output_of};
use crate::programs::{Program, link_with_libc};
use crate::table::Table;

pub fn report(word: &str, runs: u32) {
    let listing = output_of(minicc().arg("--list-passes"));
    let passes: Vec<_> =
        listing.lines().filter_map(|line| line.split_whitespace().next()).collect();
    let programs = Program::all(word);
    assert!(!programs.is_empty(), "no program has {word:?} in its name");
    let slowdowns: Vec<_> =
        programs.iter().map(|program| slowdowns(program, &passes, runs)).collect();

    let headings =
        ["Pass", "Programs changed", "Geometric mean", "Least", "Greatest", "Where it is greatest"];
    let table = Table::begin("CPU time without a pass, over the time with all", &headings);
    for (index, pass) in passes.iter().enumerate() {
        let changed = slowdowns.iter().filter(|row| row[index].is_some()).count();
        let ratios: Vec<_> = slowdowns.iter().map(|row| row[index].unwrap_or(1.0)).collect();
        let least = ratios.iter().copied().fold(f64::INFINITY, f64::min);
        let (most, program) =
            ratios.iter().zip(&programs).max_by(|a, b| a.0.total_cmp(b.0)).unwrap();
        let place = if *most > 1.0 { program.name.clone() } else { String::new() };
        let mean = format!("{:.3}", geometric_mean(&ratios));
        table.row(
            pass,
            [changed.to_string(), mean, format!("{least:.2}"), format!("{most:.2}"), place],
        );
    }
}

/// For each pass, the time without it over the time with it; nothing if the code is the same.
fn slowdowns(program: &Program, passes: &[&str], runs: u32) -> Vec<Option<f64>> {
    eprintln!("timing {}", program.name);
    let with_all = program.assembly("-O2");
    let mut executables = vec![link_with_libc(&with_all)];
    let mut enter = |pass| {
        let without = program.assembly(&format!("-fno-{pass}"));
        (fs::read(&without).unwrap() != fs::read(&with_all).unwrap()).then(|| {
            executables.push(link_with_libc(&without));
            executables.len() - 1
        })
    };
    let entries: Vec<_> = passes.iter().map(&mut enter).collect();
    let times = program.race(&executables, runs);
    entries.into_iter().map(|entry| Some(times[entry?] / times[0])).collect()
}
