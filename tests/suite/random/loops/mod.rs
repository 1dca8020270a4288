//! Random loops over arrays, for the vectorizer and the loop idioms.

mod expression;
mod program;

use std::sync::atomic::{AtomicUsize, Ordering};

pub use program::generate;

use crate::support::{Execute, Scratch, Seeds, assert_no_failures, configurations, keep, setting};

#[test]
fn quick_batch() {
    run_batch(
        Seeds(0..2),
        "-O2, --registers={few}, -march=x86-64-v2, --interp-rtl, --registers=4 --interp-ltl",
    );
}

#[test]
#[ignore = "takes minutes: see docs/testing.md"]
fn long_batch() {
    run_batch(setting("SEEDS").unwrap_or(Seeds(0..400)), "-O2, --registers={few} -march=x86-64-v2");
}

fn run_batch(seeds: Seeds, default: &str) {
    let (loops, vectorized) = (seeds.0.clone().count() * program::LOOPS, AtomicUsize::new(0));
    let failures = seeds.failures(|seed| {
        let (scratch, source) = (Scratch::new(), generate(seed));
        scratch.write("prog.c", &source);
        for (index, flags) in configurations(default, seed).iter().enumerate() {
            let count = compare(&scratch, flags).map_err(|fault| {
                format!("{flags} {}: {fault}", keep(&format!("loops/{seed}.c"), source.as_bytes()))
            })?;
            vectorized.fetch_add(if index == 0 { count } else { 0 }, Ordering::Relaxed);
        }
        Ok(())
    });
    let vectorized = vectorized.into_inner();
    eprintln!("{vectorized} of {loops} loops were vectorized");
    assert_no_failures(&failures);
    assert!(3 * vectorized > loops);
}

/// Gives how many loops were vectorized.
fn compare(scratch: &Scratch, flags: &str) -> Result<usize, String> {
    let is_interpreted = flags.contains("--interp");
    let (peer, mode, goal) =
        if is_interpreted { ("short", "-DINTERPRETED", "") } else { ("long", "-DNATIVE", "--run") };
    if !scratch.path(peer).exists() {
        // Otherwise gcc 12 folds `0.0 - (double)n` to a negation, which is wrong for zero.
        scratch
            .command("gcc")
            .args(["-w", "-frounding-math", mode, "prog.c", "-o", peer])
            .succeed();
    }
    let expected = scratch.program(peer).succeed().text();
    let outcome = scratch
        .minicc_with(&format!("-std=c11 -w --verify -fopt-info {mode} {flags} {goal} prog.c"))
        .outcome();
    let (text, remarks) = (outcome.text(), &outcome.stderr);
    match expected.lines().zip(text.lines().chain([""])).find(|(wanted, found)| wanted != found) {
        None if outcome.succeeded() => Ok(remarks.matches("loop vectorized").count()),
        difference => Err(format!(
            "{difference:?}, {:?}\n{}",
            outcome.end,
            remarks
                .lines()
                .filter(|line| !line.contains("vectorized"))
                .collect::<Vec<_>>()
                .join("\n")
        )),
    }
}
