//! What the runtime's malloc and putchar are worth: the same code, linked with and without them.

use std::process::Command;

use crate::measure::{geometric_mean, minicc, run, work_file};
use crate::programs::{Program, link_with_libc};
use crate::project::project_path;
use crate::table::Table;

pub fn report(word: &str, runs: u32) {
    single_calls();
    whole_programs(word, runs);
}

/// benches/runtime.c times each kind of call, and prints a line such as `putchar 1.25 ns`.
fn single_calls() {
    let object = work_file("calls.o");
    let source = project_path("benches/runtime.c");
    run(Command::new("gcc").args(["-O2", "-c"]).arg(source).arg("-o").arg(&object));
    let [glibc, ours] = [Command::new("gcc"), minicc()].map(|mut linker| {
        run(linker.arg(&object).arg("-o").arg(work_file("calls")));
        let output = Command::new(work_file("calls")).output().unwrap();
        assert!(output.status.success(), "benches/runtime.c: {}", output.status);
        let figure = |line: &str| {
            let (name, time) = line.trim_end_matches(" ns").rsplit_once(' ').unwrap();
            (name.trim_end().to_owned(), time.parse::<f64>().unwrap())
        };
        String::from_utf8_lossy(&output.stderr).lines().map(figure).collect::<Vec<_>>()
    });

    let headings = ["Call", "glibc (ns)", "runtime (ns)", "Times as fast"];
    let table = Table::begin("The runtime's calls beside glibc's", &headings);
    for ((name, glibc), (_, ours)) in glibc.iter().zip(ours) {
        table.row(name, [*glibc, ours, glibc / ours].map(|figure| format!("{figure:.2}")));
    }
}

fn whole_programs(word: &str, runs: u32) {
    let headings = ["Program", "libc alone (s)", "With runtime (s)", "Ratio"];
    let table = Table::begin("CPU time of minicc's code with and without the runtime", &headings);
    let mut ratios = Vec::new();
    for program in Program::all(word) {
        let assembly = program.assembly("-O2");
        let with_runtime = assembly.with_extension("with-runtime");
        run(minicc().arg(&assembly).arg("-o").arg(&with_runtime));
        let times = program.race(&[link_with_libc(&[assembly]), with_runtime], runs);
        let ratio = times[1] / times[0];
        table.row(&program.name, [times[0], times[1], ratio].map(|figure| format!("{figure:.3}")));
        ratios.push(ratio);
    }
    let mean = format!("{:.3}", geometric_mean(&ratios));
    table.row("**geometric mean**", [String::new(), String::new(), mean]);
}
