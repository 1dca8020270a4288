//! Recursion that cannot overflow the stack.

const HEADROOM: usize = 128 << 10;
const SEGMENT: usize = 4 << 20;

/// Runs one level of a recursive walk, on a new stack segment if this one is nearly full.
///
/// Flat source can make a deep tree: a sum of 50,000 terms is 50,000 levels deep.
#[inline]
pub fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(HEADROOM, SEGMENT, level)
}
