//! What the searches for faults share: seeds, configurations, and a place for their findings.

use std::fs;
use std::ops::Range;
use std::path::Path;
use std::str::FromStr;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::batch::{failures, setting};

/// A range such as `100..200`, or one seed.
pub struct Seeds(pub Range<u64>);

impl FromStr for Seeds {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let number = |text: &str| text.parse::<u64>().map_err(drop);
        let range = match text.split_once("..") {
            Some((start, end)) => number(start)?..number(end)?,
            None => number(text)?..number(text)? + 1,
        };
        if range.is_empty() { Err(()) } else { Ok(Self(range)) }
    }
}

impl Seeds {
    /// Checks each seed, prints each failure as it is found, and returns their first lines.
    pub fn failures(self, check: impl Fn(u64) -> Result<(), String> + Sync) -> Vec<String> {
        let seeds: Vec<u64> = self.0.collect();
        let checked = AtomicUsize::new(0);
        failures(&seeds, |&seed| {
            let result = check(seed).map_err(|report| {
                eprintln!("seed {seed}: {report}\n");
                format!("seed {seed}: {}", report.lines().next().unwrap_or_default())
            });
            let count = checked.fetch_add(1, Ordering::Relaxed) + 1;
            if count.is_multiple_of(500) || count == seeds.len() {
                eprintln!("{count} of {} seeds done", seeds.len());
            }
            result
        })
    }
}

/// The sets of flags in `$CONFIGS`, or else in `default`, which commas separate. The seed chooses
/// `{level}` from 0 to 2, and `{few}` from 3 to 6.
pub fn configurations(default: &str, seed: u64) -> Vec<String> {
    let mut random = fastrand::Rng::with_seed(seed);
    let all = setting("CONFIGS").unwrap_or_else(|| default.to_owned());
    let all = all.replace("{level}", &random.u8(0..=2).to_string());
    let all = all.replace("{few}", &random.u8(3..=6).to_string());
    all.split(',').map(|flags| flags.trim().to_owned()).collect()
}

/// Saves a finding under `target/tmp`, and returns its path.
pub fn keep(name: &str, contents: &[u8]) -> String {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(&path, contents).unwrap();
    path.display().to_string()
}
