//! The speed of minicc's code beside its peers'.

use crate::measure::geometric_mean;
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
