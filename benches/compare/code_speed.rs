//! The speed of minicc's code: beside its peers', and without each pass in turn.

use std::fs;

use crate::measure::{geometric_mean, minicc, output_of};
use crate::programs::{Program, SETS, link_with_libc};
use crate::project::clang;
use crate::table::Table;

pub fn beside_peers(word: &str, runs: u32) {
    let peers: Vec<_> = [Some("gcc"), clang()].into_iter().flatten().collect();
    let mut headings = vec!["Program".to_owned(), "minicc (s)".to_owned()];
    headings.extend(peers.iter().map(|peer| format!("{peer} (s)")));
    headings.extend(peers.iter().map(|peer| format!("minicc / {peer}")));

    for set in SETS {
        let programs = Program::of_set(set, word);
        if programs.is_empty() {
            continue;
        }
        let table = Table::begin(&format!("CPU time at -O2: {set}"), &headings);
        let mut ratios = vec![Vec::new(); peers.len()];
        for program in programs {
            let mut executables = vec![link_with_libc(&program.assembly("-O2"))];
            executables.extend(peers.iter().map(|peer| program.built_by(peer)));
            let times = program.race(&executables, runs);
            let mut cells: Vec<_> = times.iter().map(|time| format!("{time:.3}")).collect();
            for (ratios, time) in ratios.iter_mut().zip(&times[1..]) {
                ratios.push(times[0] / time);
                cells.push(format!("{:.2}", times[0] / time));
            }
            table.row(&program.name, cells);
        }
        let summary = |name, figure: fn(&[f64]) -> f64| {
            let figures = ratios.iter().map(|ratios| format!("{:.2}", figure(ratios)));
            table.row(name, vec![String::new(); 1 + peers.len()].into_iter().chain(figures));
        };
        summary("**geometric mean**", geometric_mean);
        summary("**worst**", |ratios| ratios.iter().copied().fold(0.0, f64::max));
    }
}

pub fn worth_of_passes(word: &str, runs: u32) {
    let listing = output_of(minicc().arg("--list-passes"));
    let passes: Vec<_> =
        listing.lines().filter_map(|line| line.split_whitespace().next()).collect();
    let programs = Program::all(word);
    assert!(!programs.is_empty(), "no program has {word:?} in its name");
    let slowdowns: Vec<_> =
        programs.iter().map(|program| slowdowns(program, &passes, runs)).collect();

    let headings =
        ["Pass", "Programs changed", "Geometric mean", "Greatest", "Where it is greatest"];
    let table = Table::begin("CPU time without a pass, over the time with all", &headings);
    for (index, pass) in passes.iter().enumerate() {
        let changed = slowdowns.iter().filter(|row| row[index].is_some()).count();
        let ratios: Vec<_> = slowdowns.iter().map(|row| row[index].unwrap_or(1.0)).collect();
        let (most, program) =
            ratios.iter().zip(&programs).max_by(|a, b| a.0.total_cmp(b.0)).unwrap();
        let place = if *most > 1.0 { program.name.clone() } else { String::new() };
        let mean = geometric_mean(&ratios);
        table.row(pass, [changed.to_string(), format!("{mean:.3}"), format!("{most:.2}"), place]);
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
