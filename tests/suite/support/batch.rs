//! Checks many cases in one test, and reports every failure rather than the first.

use std::env;
use std::str::FromStr;

use rayon::prelude::*;

/// Checks the cases on all cores, and returns the complaints in the order of the cases.
pub fn failures<T: Sync>(
    cases: &[T],
    check: impl Fn(&T) -> Result<(), String> + Sync,
) -> Vec<String> {
    cases.par_iter().with_max_len(1).filter_map(|case| check(case).err()).collect()
}

#[track_caller]
pub fn assert_no_failures(failures: &[String]) {
    assert!(failures.is_empty(), "{} failed:\n\n{}\n", failures.len(), failures.join("\n\n"));
}

/// The value of an environment variable that steers a test, if it is set.
pub fn setting<T: FromStr>(name: &str) -> Option<T> {
    let text = env::var(name).ok()?;
    Some(text.parse().unwrap_or_else(|_| panic!("cannot make sense of {name}={text}")))
}
