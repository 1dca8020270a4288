//! `--leaks`: lists the blocks that a program has not freed when it exits.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::memory::Memory;
use super::objects::Storage;
use super::stop::counted;
use crate::base::source::{Diagnostic, Position, Span, limits};

/// In place of 0, for a program that leaks. It is LeakSanitizer's too.
pub const STATUS: u8 = 23;

/// One message for each place that allocates, or for those that lose most if there are many.
pub fn leaks(memory: &Memory) -> Vec<Diagnostic> {
    let mut totals = BTreeMap::<Position, (u64, u64)>::new();
    for object in memory.objects() {
        if let Storage::Allocated(position) = object.storage {
            let (bytes, blocks) = totals.entry(position).or_default();
            (*bytes, *blocks) = (*bytes + u64::from(object.size), *blocks + 1);
        }
    }
    let mut totals: Vec<_> = totals.into_iter().collect();
    totals.sort_by_key(|&(_, total)| Reverse(total));
    let leak = |(position, (bytes, blocks))| {
        let (bytes, blocks) = (counted(bytes, "byte"), counted(blocks, "block"));
        let message = format!("memory leak: {bytes} in {blocks}, allocated here and never freed");
        Diagnostic::error(Span::at(position), message)
    };
    totals.into_iter().take(limits::ERRORS).map(leak).collect()
}
