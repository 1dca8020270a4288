//! `qsort` and `bsearch`, which call the program back.

use super::Function;
use super::call::{Call, call_pointer, nothing, word};
use crate::inspect::interp::stop::Step;
use crate::inspect::interp::value::Results;

pub fn find(name: &str) -> Option<Function> {
    Some(match name {
        "qsort" => |call| {
            let arguments = call.words()?;
            sort(call, arguments, 0)
        },
        "qsort_r" => |call| {
            let (arguments, context) = (call.words()?, call.word()?);
            sort(call, arguments, context)
        },
        "bsearch" => search,
        _ => return None,
    })
}

/// A merge sort, as glibc's is: equal elements keep their order.
fn sort(call: &mut Call, [start, count, size, order]: [i64; 4], context: i64) -> Step<Results> {
    if count as u64 <= 1 || size == 0 {
        return nothing();
    }
    call.memory().read(start, (count as u64).saturating_mul(size as u64))?;
    let (middle, end) = (start + count / 2 * size, start + count * size);
    sort(call, [start, count / 2, size, order], context)?;
    sort(call, [middle, count - count / 2, size, order], context)?;
    let (mut merged, mut left, mut right) = (Vec::new(), start, middle);
    while left < middle {
        let takes_left = right == end
            || call_pointer(call.interpreter, order, &[left, right, context])? as i32 <= 0;
        let next = if takes_left { &mut left } else { &mut right };
        merged.extend(call.memory().read(*next, size as u64)?);
        *next += size;
    }
    call.memory().store_bytes(start, &merged).and(nothing())
}

fn search(call: &mut Call) -> Step<Results> {
    let [key, start, count, size, order] = call.words()?;
    let (mut low, mut high) = (0, count);
    while low < high {
        let middle = low + (high - low) / 2;
        let element = start.wrapping_add(middle.wrapping_mul(size));
        match call_pointer(call.interpreter, order, &[key, element])? as i32 {
            0 => return word(element),
            ..0 => high = middle,
            1.. => low = middle + 1,
        }
    }
    word(0)
}
