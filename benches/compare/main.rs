//! Measures minicc beside gcc, clang and tcc, and prints Markdown tables.

mod code_speed;
mod compile_time;
mod growth;
mod measure;
mod passes;
mod programs;
#[path = "../../tests/suite/support/project.rs"]
mod project;
mod ratios;
mod real;
mod real_programs;
mod table;

use clap::{Parser, ValueEnum};

#[derive(Clone, Copy, ValueEnum)]
enum Section {
    /// Run time of each program beside gcc -O2 and clang -O2
    Code,
    /// Run time, code size and compile time of real programs (slow, so not run unless named)
    Real,
    /// What each optimizer pass is worth (slow, so not run unless named)
    Passes,
    /// Compile time and memory, on a small, a large and a huge file
    Compile,
    /// Compile time at ten times the size, on hard shapes
    Growth,
}

/// Measures minicc, or the compiler that $MINICC names
#[derive(Parser)]
#[command(bin_name = "cargo bench --")]
struct Arguments {
    #[arg(default_values = ["code", "compile", "growth"])]
    sections: Vec<Section>,
    /// Measure everything this many times
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Take only the programs and shapes with this word in their name, such as `untuned`
    #[arg(long, value_name = "WORD", default_value = "", hide_default_value = true)]
    only: String,
    /// Cargo passes this to a benchmark, but not when it only tests one
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() {
    let Arguments { sections, runs, only, bench } = Arguments::parse();
    if !bench {
        return;
    }
    println!("{}", measure::machine());
    for section in sections {
        match section {
            Section::Code => code_speed::beside_peers(&only, runs),
            Section::Real => real::report(&only, runs),
            Section::Passes => passes::report(&only, runs),
            Section::Compile => compile_time::report(runs),
            Section::Growth => growth::report(&only, runs),
        }
    }
}
