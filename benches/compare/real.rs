//! Run time, code size and compile time on real programs, beside gcc -O2 and clang -O2.

use std::path::Path;
use std::process::Command;

use crate::measure::output_of;
use crate::ratios::{Quantity, peers};
use crate::real_programs::{RealProgram, SETS};

/// What one compiler makes of one program.
struct Figures {
    run_seconds: f64,
    code_kibibytes: f64,
    compile_seconds: f64,
}

pub fn report(word: &str, runs: u32) {
    let peers = peers();
    for set in SETS {
        let programs = RealProgram::of_set(set, word);
        if programs.is_empty() {
            continue;
        }
        let row = |program: RealProgram| (program.name.clone(), measure(&program, &peers, runs));
        let rows: Vec<_> = programs.into_iter().map(row).collect();
        let print = |quantity: Quantity, figure: fn(&Figures) -> f64| {
            let values =
                |(name, row): &(String, Vec<_>)| (name.clone(), row.iter().map(figure).collect());
            quantity.print(&format!("real-{set}"), &peers, rows.iter().map(values));
        };
        print(Quantity::RunTime, |figures| figures.run_seconds);
        print(Quantity::CodeSize, |figures| figures.code_kibibytes);
        print(Quantity::CompileTime, |figures| figures.compile_seconds);
    }
}

/// minicc's figures, and then each peer's.
fn measure(program: &RealProgram, peers: &[&str], runs: u32) -> Vec<Figures> {
    eprintln!("timing {}", program.name);
    let mut builds = vec![program.built_by_minicc(runs)];
    builds.extend(peers.iter().map(|peer| program.built_by(peer)));
    let executables: Vec<_> = builds.iter().map(|build| build.executable.clone()).collect();
    let times = program.race(&executables, runs);
    let figures = builds.iter().zip(times).map(|(build, run_seconds)| Figures {
        run_seconds,
        code_kibibytes: code_bytes(&build.executable) / 1024.0,
        compile_seconds: build.compile_seconds,
    });
    figures.collect()
}

fn code_bytes(executable: &Path) -> f64 {
    let sections = output_of(Command::new("size").arg("-A").arg(executable));
    let text = sections.lines().find_map(|line| line.strip_prefix(".text ")).unwrap();
    text.split_whitespace().next().unwrap().parse().unwrap()
}
