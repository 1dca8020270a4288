//! The speed of minicc's code beside its peers'.

use crate::programs::{Program, SETS, link_with_libc};
use crate::ratios::{Quantity, peers};

pub fn beside_peers(word: &str, runs: u32) {
    let peers = peers();
    let row = |program: &Program| {
        let mut executables = vec![link_with_libc(&[program.assembly("-O2")])];
        executables.extend(peers.iter().map(|peer| program.built_by(peer)));
        (program.name.clone(), program.race(&executables, runs))
    };
    for set in SETS {
        let programs = Program::of_set(set, word);
        if !programs.is_empty() {
            Quantity::RunTime.print(set, &peers, programs.iter().map(row));
        }
    }
}
