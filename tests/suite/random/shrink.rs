//! Makes a failing program as small as its marks allow.

use std::time::{Duration, Instant};

use super::code::Code;
use crate::support::setting;

const TIME_LIMIT: Duration = Duration::from_secs(120);

/// Shrinking is slow, and one fault tends to show in many programs.
pub fn failures_to_shrink() -> usize {
    setting("SHRINK").unwrap_or(3)
}

/// Takes each reduction after which the source still `fails`, until none is left or time is up.
pub fn shrink(mut program: Code, mut fails: impl FnMut(&str) -> bool) -> Code {
    let start = Instant::now();
    let mut size = program.text().len();
    loop {
        let (size_before, mut position) = (size, 0);
        while let Some(candidates) = program.reductions(&mut { position }) {
            if start.elapsed() > TIME_LIMIT {
                return program;
            }
            let mut candidates = candidates.iter().map(Code::without_unused_definitions);
            match candidates.find(|code| code.text().len() < size && fails(&code.source())) {
                Some(smaller) => (size, program) = (smaller.text().len(), smaller),
                None => position += 1,
            }
        }
        if size == size_before {
            return program;
        }
    }
}
