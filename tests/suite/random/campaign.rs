//! The tests that run batches of random programs. docs/testing.md lists their settings.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::generator::generate;
use super::shrink::{failures_to_shrink, shrink};
use super::trial::Trial;
use crate::support::{Dialect, Seeds, assert_no_failures, configurations, keep, setting};

const EVERY_STAGE: &str = "--interp-rtl, --interp-ertl -O{level}, \
    --interp-ltl --registers={few}, -O0, -O2, -O{level} --registers={few}";

const DIALECTS: [Dialect; 3] = [Dialect::MiniC, Dialect::C11, Dialect::Gnu17];

#[test]
fn quick_batch() {
    run_batch(Seeds(0..24), EVERY_STAGE);
}

#[test]
#[ignore = "takes minutes: see docs/testing.md"]
fn long_batch() {
    run_batch(setting("SEEDS").unwrap_or(Seeds(0..10_000)), EVERY_STAGE);
}

#[test]
fn generated_programs_are_well_defined() {
    run_batch(Seeds(0..6), "sanitize");
}

#[test]
fn a_seed_names_one_program() {
    let source = |seed| generate(Dialect::C11, seed).source();
    assert_eq!(source(1), source(1));
    assert_ne!(source(1), source(2));
}

/// Takes "has a loop" for the fault.
#[test]
fn shrunk_programs_are_small_and_well_defined() {
    let has_loop = |source: &str| source.contains("while (");
    for dialect in DIALECTS {
        let mut programs = (0..).map(|seed| generate(dialect, seed));
        let program = programs.find(|program| has_loop(&program.source())).unwrap();
        let fails = |source: &str| has_loop(source) && Trial::new(dialect, source).is_ok();
        let small = shrink(program.clone(), fails).source();
        assert!(has_loop(&small) && 4 * small.len() < program.source().len(), "{small}");
        assert!(Trial::new(dialect, &small).unwrap().disagreement("sanitize").is_none(), "{small}");
    }
}

fn run_batch(seeds: Seeds, default_configurations: &str) {
    let to_shrink = failures_to_shrink();
    let failed = AtomicUsize::new(0);
    assert_no_failures(&seeds.failures(|seed| {
        let configurations = configurations(default_configurations, seed);
        check(seed, &configurations, || failed.fetch_add(1, Ordering::Relaxed) < to_shrink)
    }));
}

fn check(
    seed: u64,
    configurations: &[String],
    may_shrink: impl Fn() -> bool,
) -> Result<(), String> {
    let dialect = DIALECTS[seed as usize % DIALECTS.len()];
    let program = generate(dialect, seed);
    let source = program.source();
    let save = |suffix, source: &str| keep(&format!("random/{seed}{suffix}.c"), source.as_bytes());
    if setting("KEEP") == Some(1) {
        save("", &source);
    }

    let trial = Trial::new(dialect, &source)
        .map_err(|why| format!("the generator is at fault in {}: {why:?}", save("", &source)))?;
    let Some((flags, fault)) =
        configurations.iter().find_map(|flags| Some((flags, trial.disagreement(flags)?)))
    else {
        return Ok(());
    };
    let report = format!("{} {flags} {}: {}", dialect.flag(), save("", &source), fault.detail);
    if !may_shrink() {
        return Err(report);
    }

    let small = shrink(program, |source| {
        let again = Trial::new(dialect, source).ok().and_then(|trial| trial.disagreement(flags));
        again.is_some_and(|again| again.symptom == fault.symptom)
    });
    let small = small.source();
    Err(format!("{report}\nshrunk to {}:\n{small}", save("-shrunk", &small)))
}
