//! What each pass is worth: the time of the code without it, over the time with every pass.

use std::fs;
use std::path::PathBuf;

use crate::measure::{geometric_mean, minicc, output_of};
use crate::programs::{Program, link_with_libc};
use crate::real_programs::RealProgram;
use crate::table::Table;

pub fn report(word: &str, runs: u32) {
    let listing = output_of(minicc().arg("--list-passes"));
    let passes: Vec<_> =
        listing.lines().filter_map(|line| line.split_whitespace().next()).collect();
    let small = Program::all(word).into_iter().map(|program| {
        let compile = |flag: &str| vec![program.assembly(flag)];
        let row = slowdowns(&program.name, &passes, compile, |built| program.race(built, runs));
        (program.name, row)
    });
    let real = RealProgram::all(word).into_iter().map(|program| {
        let compile = |flag: &str| program.objects(flag);
        let row = slowdowns(&program.name, &passes, compile, |built| program.race(built, runs));
        (program.name, row)
    });
    let (names, slowdowns): (Vec<_>, Vec<_>) = small.chain(real).unzip();
    assert!(!names.is_empty(), "no program has {word:?} in its name");
    print(&passes, &names, &slowdowns);
}

/// `slowdowns` has a row for each program, and a column for each pass.
fn print(passes: &[&str], programs: &[String], slowdowns: &[Vec<Option<f64>>]) {
    let headings =
        ["Pass", "Programs changed", "Geometric mean", "Least", "Greatest", "Where it is greatest"];
    let table = Table::begin("CPU time without a pass, over the time with all", &headings);
    for (index, pass) in passes.iter().enumerate() {
        let changed = slowdowns.iter().filter(|row| row[index].is_some()).count();
        let ratios: Vec<_> = slowdowns.iter().map(|row| row[index].unwrap_or(1.0)).collect();
        let least = ratios.iter().copied().fold(f64::INFINITY, f64::min);
        let (most, program) =
            ratios.iter().zip(programs).max_by(|a, b| a.0.total_cmp(b.0)).unwrap();
        let place = if *most > 1.0 { program.clone() } else { String::new() };
        let mean = format!("{:.3}", geometric_mean(&ratios));
        table.row(
            pass,
            [changed.to_string(), mean, format!("{least:.2}"), format!("{most:.2}"), place],
        );
    }
}

/// For each pass, the time without it over the time with it; nothing if the code is the same.
fn slowdowns(
    name: &str,
    passes: &[&str],
    compile: impl Fn(&str) -> Vec<PathBuf>,
    race: impl Fn(&[PathBuf]) -> Vec<f64>,
) -> Vec<Option<f64>> {
    eprintln!("timing {name}");
    let code =
        |files: &[PathBuf]| files.iter().map(|file| fs::read(file).unwrap()).collect::<Vec<_>>();
    let with_all = compile("-O2");
    let mut executables = vec![link_with_libc(&with_all)];
    let mut enter = |pass| {
        let without = compile(&format!("-fno-{pass}"));
        (code(&without) != code(&with_all)).then(|| {
            executables.push(link_with_libc(&without));
            executables.len() - 1
        })
    };
    let entries: Vec<_> = passes.iter().map(&mut enter).collect();
    let times = race(&executables);
    entries.into_iter().map(|entry| Some(times[entry?] / times[0])).collect()
}
