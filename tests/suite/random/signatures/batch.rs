//! Builds the two sides of each program, and runs them together.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::calls::generate;
use crate::random::shrink::{failures_to_shrink, shrink};
use crate::random::trial::{Disagreement, step};
use crate::support::{Execute, Scratch, Seeds, assert_no_failures, configurations, keep, setting};

const NATIVE: &str = "-O0, -O2, -O{level} --registers={few}";

#[test]
fn quick_batch() {
    run_batch(Seeds(0..12));
}

#[test]
#[ignore = "takes minutes: see docs/testing.md"]
fn many_seeds() {
    run_batch(setting("SEEDS").unwrap_or(Seeds(0..2000)));
}

fn run_batch(seeds: Seeds) {
    let failed = AtomicUsize::new(0);
    assert_no_failures(&seeds.failures(|seed| {
        let program = generate(seed);
        let source = program.source();
        let save =
            |suffix, source: &str| keep(&format!("signatures/{seed}{suffix}.c"), source.as_bytes());
        let blame_generator =
            |why| format!("the generator or gcc is at fault in {}: {why}", save("", &source));
        let sides = Sides::new(&source).map_err(blame_generator)?;
        let configurations = configurations(NATIVE, seed);
        let Some((flags, fault)) =
            configurations.iter().find_map(|flags| Some((flags, sides.disagreement(flags)?)))
        else {
            return Ok(());
        };
        if let Some(fault) = sides.disagreement("gcc") {
            return Err(blame_generator(fault.detail));
        }
        let report = format!("{flags} {}: {}", save("", &source), fault.detail);
        if failed.fetch_add(1, Ordering::Relaxed) >= failures_to_shrink() {
            return Err(report);
        }
        let again = |source: &str| Sides::new(source).ok()?.disagreement(flags);
        let small = shrink(program, |source| {
            again(source).is_some_and(|again| again.symptom == fault.symptom)
        });
        Err(format!(
            "{report}\nshrunk to {}:\n{}",
            save("-shrunk", &small.source()),
            small.source()
        ))
    }));
}

/// A program, with gcc's side of it compiled.
struct Sides(Scratch);

impl Sides {
    fn new(source: &str) -> Result<Self, String> {
        let scratch = Scratch::new();
        scratch.write("prog.c", source);
        scratch.write("sides.h", include_str!("sides.h"));
        scratch.write("judge.c", include_str!("judge.c"));
        step("gcc", scratch.command("gcc").args(["-w", "-DFIRST", "-c", "prog.c", "judge.c"]))?;
        Ok(Self(scratch))
    }

    /// `configuration` is minicc's flags, or `gcc` to check the program itself.
    fn disagreement(&self, configuration: &str) -> Option<Disagreement> {
        if let Err(detail) = self.build(configuration) {
            return Some(Disagreement::in_building(detail));
        }
        let outcome = self.0.program("prog").outcome();
        let (symptom, detail) =
            (format!("{:?}", outcome.end), format!("{} {outcome}", outcome.text().trim()));
        (!outcome.succeeded()).then_some(Disagreement { symptom, detail })
    }

    fn build(&self, configuration: &str) -> Result<(), String> {
        let (name, mut compiler) = match configuration {
            "gcc" => ("gcc", self.0.command("gcc")),
            flags => ("minicc", self.0.minicc_with(&format!("--verify {flags}"))),
        };
        step(name, compiler.args(["-std=gnu17", "-w", "-c", "prog.c", "-o", "second.o"]))?;
        step("ld", self.0.command("gcc").args(["judge.o", "prog.o", "second.o", "-o", "prog"]))
    }
}
