//! Switch lowering (Bernstein, *Producing Good Code for the Case Statement*, 1985): jump tables
//! where the cases are dense, bit tests where many have one target, and a binary search elsewhere.
//!
//!     switch x { 10, 11, 12, 13, 15 }    becomes    i = x - 10; if i > 5 goto default
//!                                                   goto table[i]

use super::builder::Builder;
use super::function::{Temporary, Terminator};
use super::instruction::{Alu, Operation};
use super::operand::{Place, Source};
use crate::base::graph::Block;
use crate::base::ir::{Condition, Extension, Width};
use crate::middle::rtl::Switch;

/// A table must spare this many comparisons, and may have this many entries for each.
const LEAST_TABLE_RANGES: usize = 5;
const TABLE_ENTRIES_PER_RANGE: i128 = 12;
/// This many ranges are tested one after another.
const MOST_IN_A_ROW: usize = 3;
/// Up to this many targets are told apart by testing a bit in a word for each.
const MOST_BIT_TESTS: usize = 3;
/// How likely a value is to be in one range, and to be within a table.
const MATCHES: f32 = 0.35;
const IS_WITHIN: f32 = 0.95;

/// Neighbouring cases with one target.
#[derive(Clone, Copy)]
struct Range {
    first: i64,
    last: i64,
    target: Block,
}

/// A switch is exhaustive if its default is never taken, as that of a computed `goto` is not.
pub fn lower_switch(builder: &mut Builder, switch: &Switch, is_exhaustive: bool) {
    let default = switch.edges[0].target;
    let mut ranges: Vec<Range> = Vec::new();
    for &(case, edge) in &switch.cases {
        let target = switch.edges[edge].target;
        match ranges.last_mut() {
            Some(range) if range.target == target && range.last + 1 == case => range.last = case,
            _ if target != default => ranges.push(Range { first: case, last: case, target }),
            _ => {}
        }
    }
    let value = builder.register(switch.width, switch.value);
    Dispatch { builder, value, width: switch.width, default, is_exhaustive }.among(&ranges);
}

/// Each target, with a bit for each of its cases, if there are few targets for so many ranges.
fn masks(whole: Range, ranges: &[Range]) -> Option<Vec<(Block, u64)>> {
    let mut masks: Vec<(Block, u64)> = Vec::new();
    for range in ranges {
        let bits = u64::MAX >> (63 - (range.last - range.first)) << (range.first - whole.first);
        match masks.iter_mut().find(|(target, _)| *target == range.target) {
            Some((_, mask)) => *mask |= bits,
            None => masks.push((range.target, bits)),
        }
    }
    (masks.len() <= MOST_BIT_TESTS && 2 * masks.len() < ranges.len()).then_some(masks)
}

struct Dispatch<'b, 'a> {
    builder: &'b mut Builder<'a>,
    value: Temporary,
    width: Width,
    default: Block,
    is_exhaustive: bool,
}

impl Dispatch<'_, '_> {
    fn among(&mut self, ranges: &[Range]) {
        let [lowest, _, _, ..] = *ranges else { return self.in_a_row(ranges) };
        let whole = Range { last: ranges[ranges.len() - 1].last, ..lowest };
        let span = i128::from(whole.last) - i128::from(whole.first);
        if span < 64
            && let Some(masks) = masks(whole, ranges)
        {
            return self.bit_tests(whole, &masks);
        }
        if ranges.len() <= MOST_IN_A_ROW {
            return self.in_a_row(ranges);
        }
        if ranges.len() >= LEAST_TABLE_RANGES
            && span < TABLE_ENTRIES_PER_RANGE * ranges.len() as i128
        {
            return self.table(whole, ranges);
        }
        let (lower, upper) = ranges.split_at(ranges.len() / 2);
        let halves = [self.builder.new_block(0.5), self.builder.new_block(0.5)];
        self.compare(self.value, upper[0].first);
        self.builder.branch(Condition::Less, halves, 0.5);
        for (block, half) in halves.into_iter().zip([lower, upper]) {
            self.builder.block = block;
            self.among(half);
        }
    }

    fn in_a_row(&mut self, ranges: &[Range]) {
        let (tested, otherwise) = match ranges {
            [others @ .., last] if self.is_exhaustive => (others, last.target),
            _ => (ranges, self.default),
        };
        for &range in tested {
            let next = self.builder.new_block(1.0 - MATCHES);
            if range.first == range.last {
                self.compare(self.value, range.first);
                self.builder.branch(Condition::Equal, [range.target, next], MATCHES);
            } else {
                self.test_range(range, next, MATCHES);
            }
            self.builder.block = next;
        }
        self.builder.end(Terminator::Jump(otherwise));
    }

    fn table(&mut self, whole: Range, ranges: &[Range]) {
        // Starting the table at zero saves a subtraction.
        let first = if (0..4).contains(&whole.first) { 0 } else { whole.first };
        let mut index = self.index_within(first, whole.last);
        if self.width == Width::W32 {
            let (from, to) =
                (Place::Register(index), self.builder.function.new_temporary(Width::W64));
            self.builder.push(Operation::Extend {
                extension: Extension::UNSIGNED_LONG,
                width: Width::W64,
                from,
                to,
            });
            index = to;
        }
        let mut targets = vec![self.default; (whole.last - first) as usize + 1];
        for range in ranges {
            targets[(range.first - first) as usize..=(range.last - first) as usize]
                .fill(range.target);
        }
        let table = self.builder.function.new_temporary(Width::W64);
        self.builder.push(Operation::TableAddress { block: self.builder.block, to: table });
        self.builder.end(Terminator::Table { table, index, targets: targets.into() });
    }

    fn bit_tests(&mut self, whole: Range, masks: &[(Block, u64)]) {
        let first = if whole.first >= 0 && whole.last < 64 { 0 } else { whole.first };
        let width = if whole.last - first < 32 { Width::W32 } else { Width::W64 };
        let index = self.index_within(first, whole.last);
        for &(target, mask) in masks {
            let (bits, next) =
                (self.builder.function.new_temporary(width), self.builder.new_block(1.0 - MATCHES));
            self.builder.constant(width, width.wrap((mask << (whole.first - first)) as i64), bits);
            self.builder.push(Operation::TestBit { width, bits, index });
            self.builder.branch(Condition::Below, [target, next], MATCHES);
            self.builder.block = next;
        }
        self.builder.end(Terminator::Jump(self.default));
    }

    /// Goes on only with a value from `first` to `last`, and gives its distance from the first.
    fn index_within(&mut self, first: i64, last: i64) -> Temporary {
        if self.is_exhaustive {
            return self.distance_from(first);
        }
        let target = self.builder.new_block(IS_WITHIN);
        let index = self.test_range(Range { first, last, target }, self.default, IS_WITHIN);
        self.builder.block = target;
        index
    }

    /// One unsigned comparison tests both ends. Gives the value's distance from the first.
    fn test_range(&mut self, range: Range, outside: Block, probability: f32) -> Temporary {
        let distance = self.distance_from(range.first);
        self.compare(distance, self.width.wrap(range.last.wrapping_sub(range.first)));
        self.builder.branch(Condition::BelowOrEqual, [range.target, outside], probability);
        distance
    }

    fn distance_from(&mut self, first: i64) -> Temporary {
        if first == 0 {
            return self.value;
        }
        let distance = self.builder.function.new_temporary(self.width);
        let (from, to) = (self.constant(first), Place::Register(distance));
        self.builder.copy(self.width, self.value, distance);
        self.builder.push(Operation::Alu {
            operator: Alu::Subtract,
            size: self.width.size(),
            from,
            to,
        });
        distance
    }

    fn compare(&mut self, value: Temporary, constant: i64) {
        let right = self.constant(constant);
        self.builder.push(Operation::Compare {
            size: self.width.size(),
            left: Place::Register(value),
            right,
        });
    }

    fn constant(&mut self, value: i64) -> Source<Temporary> {
        i32::try_from(value).map(Source::Immediate).unwrap_or_else(|_| {
            let to = self.builder.function.new_temporary(self.width);
            self.builder.constant(self.width, value, to);
            Source::register(to)
        })
    }
}
