//! An outside opinion: programs from Csmith.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::trial::{Rejection, Trial};
use crate::support::{
    Dialect, Execute, Outcome, Scratch, Seeds, assert_no_failures, configurations, keep, setting,
};

const NATIVE: &str = "-O0, -O2, -O{level} --registers={few}";

/// Csmith's floating-point programs convert values that are out of range, which is undefined.
const FEATURES: &str = "--bitfields --packed-struct --unions --arg-structs --arg-unions \
    --return-structs --return-unions --no-float --no-builtins --no-argc";

/// A pointer to a member of a union lets Csmith break the aliasing rule.
const UNDEFINED_LEFT_OUT: &str = "--take-no-union-field-addr";

#[test]
#[ignore = "needs csmith, and takes minutes: see docs/testing.md"]
fn batch() {
    let compared = AtomicUsize::new(0);
    let seeds = setting("SEEDS").unwrap_or(Seeds(0..1400));
    let count = seeds.0.clone().count();
    let failures = seeds.failures(|seed| {
        let Some(source) = generate(seed) else { return Ok(()) };
        let save = || keep(&format!("csmith/{seed}.c"), source.as_bytes());
        let trial = match Trial::new(Dialect::C11, &source) {
            Ok(trial) => trial,
            Err(Rejection::Endless) => return Ok(()),
            Err(Rejection::Invalid(why)) => return Err(format!("{}: {why}", save())),
        };
        compared.fetch_add(1, Ordering::Relaxed);
        configurations(NATIVE, seed).iter().try_for_each(|flags| match trial.disagreement(flags) {
            Some(fault) => Err(format!("-std=c11 {flags} {}: {}", save(), fault.detail)),
            None => Ok(()),
        })
    });
    let compared = compared.into_inner();
    eprintln!("{compared} programs compared; the other seeds gave none that ends under gcc");
    assert_no_failures(&failures);
    assert!(2 * compared >= count, "most seeds were left out");
}

/// One self-contained file, unless Csmith fails an assertion of its own, as it does on some seeds.
fn generate(seed: u64) -> Option<String> {
    let scratch = Scratch::new();
    let mut csmith = scratch.command("csmith");
    csmith.args(FEATURES.split_whitespace()).arg(UNDEFINED_LEFT_OUT);
    // Fewer functions make smaller findings; more make deeper call graphs.
    csmith.args(["--seed", &seed.to_string(), "--max-funcs", &(2 + seed % 7).to_string()]);
    let outcome = Some(csmith.outcome()).filter(Outcome::succeeded)?;
    Some(outcome.text().replace("#include \"csmith.h\"", include_str!("csmith.h")))
}
