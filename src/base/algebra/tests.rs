//! Checks the rules, the intervals and the tiles against plain evaluation, on random terms and
//! boundary values.

use fastrand::Rng;

use super::division::expand_division;
use super::interval::Interval;
use super::simplify::simplify;
use super::terms::Terms;
use crate::base::ir::BinaryOperator::{self, *};
use crate::base::ir::Operation::{self, Binary, Extend, Select, Truncate};
use crate::base::ir::Signedness::{Signed, Unsigned};
use crate::base::ir::Width::{self, W32, W64};
use crate::base::ir::{Condition, Extension, Overflow, Size, Test};
use crate::base::machine::tile;

/// Terms together with their values in one run.
#[derive(Default)]
struct Sample(Vec<Entry>);

#[derive(Clone, Copy)]
struct Entry {
    definition: Option<Operation<usize>>,
    bounds: Interval,
    /// `None` if it is undefined.
    value: Option<i64>,
}

impl Sample {
    fn push(&mut self, entry: Entry) -> usize {
        self.0.push(entry);
        self.0.len() - 1
    }

    fn evaluate(&self, width: Width, operation: Operation<usize>) -> Option<i64> {
        let mut is_defined = true;
        operation.for_each(|term| is_defined &= self.0[term].value.is_some());
        let operation = operation.map(|term| self.0[term].value.unwrap_or(0));
        if let Binary(operator, left, right, Overflow::Never) = operation {
            let (left, right) = (i128::from(left), i128::from(right));
            width.fit(match operator {
                Add => left + right,
                Subtract => left - right,
                _ => left * right,
            })?;
        }
        operation.evaluate(width).filter(|_| is_defined)
    }
}

impl Terms for Sample {
    type Term = usize;

    fn definition(&self, term: usize) -> Option<Operation<usize>> {
        self.0[term].definition
    }

    fn build(&mut self, width: Width, operation: Operation<usize>) -> usize {
        let operation = match simplify(self, width, operation) {
            Operation::Copy(term) => return term,
            operation => operation,
        };
        let bounds = Interval::of_terms(width, operation, |term| self.0[term].bounds);
        self.push(Entry {
            definition: Some(operation),
            bounds,
            value: self.evaluate(width, operation),
        })
    }

    fn bounds(&self, _: Width, term: usize) -> Interval {
        self.0[term].bounds
    }

    fn is_pure(&self, _: usize) -> bool {
        true
    }

    fn same(&self, first: usize, second: usize) -> bool {
        first == second
            || self.constant(first).is_some_and(|value| self.constant(second) == Some(value))
    }

    fn has_one_use(&self, _: usize) -> bool {
        true
    }
}

fn boundary(random: &mut Rng, width: Width) -> i64 {
    let power = 1i64 << random.u32(..width.bits());
    width.wrap(match random.u8(..8) {
        0..3 => random.i64(-2..10),
        3 => power.wrapping_add(random.i64(-1..=1)),
        4 => power.wrapping_neg().wrapping_add(random.i64(-1..=1)),
        5 => width.greatest().wrapping_add(random.i64(-2..4)),
        6 => random.i64(0..70),
        _ => random.i64(..) >> random.u32(..64),
    })
}

fn input(random: &mut Rng, width: Width) -> Entry {
    let mut values = [(); 3].map(|()| boundary(random, width));
    values.sort_unstable();
    let bounds =
        if random.bool() { Interval::full(width) } else { Interval::new(values[0], values[2]) };
    Entry { definition: None, bounds, value: Some(pick(random, &values)) }
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

fn operator(random: &mut Rng) -> (BinaryOperator, Overflow) {
    let sign = pick(random, &[Signed, Unsigned]);
    let others =
        [Divide(sign), Remainder(sign), And, Or, Xor, ShiftLeft, ShiftRight(sign), RotateLeft];
    if random.bool() {
        (pick(random, &[Add, Subtract, Multiply]), Overflow::never_if(random.bool()))
    } else {
        (pick(random, &others), Overflow::Wraps)
    }
}

/// An operation without its operands.
fn form(random: &mut Rng, width: Width) -> Operation<()> {
    use Condition::*;
    let condition = pick(random, &[Equal, Equal, Less, LessOrEqual, Below, BelowOrEqual]);
    let test = Test { condition, width: pick(random, &[W32, W64]), left: (), right: () };
    let test = test.negated_unless(random.bool());
    let from = pick(random, &[Size::Byte, Size::Word, Size::Long, Size::Long]);
    let (operator, overflow) = operator(random);
    match random.u8(..12) {
        0 => Extend(Extension { from, signedness: pick(random, &[Signed, Unsigned]) }, ()),
        1 if width == W32 => Truncate(()),
        2 | 3 => Operation::Test(test),
        4 => Select(test, (), ()),
        _ => Binary(operator, (), (), overflow),
    }
}

#[test]
fn rules_tiles_and_intervals_keep_every_defined_value() {
    for seed in 0..60_000 {
        let (mut sample, mut random) = (Sample::default(), Rng::with_seed(seed));
        let mut pools = [W32, W64].map(|width| vec![sample.push(input(&mut random, width))]);
        for _ in 0..8 {
            let width = pick(&mut random, &[W32, W64]);
            // Drawing on the latest few terms makes operands repeat, as many rules require.
            let operation = form(&mut random, width).map_with_type(width.into(), |(), type_| {
                let width = type_.width();
                {
                    match &pools[width as usize] {
                        _ if random.u8(..3) == 0 => {
                            sample.number(width, boundary(&mut random, width))
                        }
                        pool => pick(&mut random, &pool[pool.len().saturating_sub(3)..]),
                    }
                }
            });
            let Some(expected) = sample.evaluate(width, operation) else { continue };
            let term = sample.build(width, operation);
            assert_eq!(sample.0[term].value, Some(expected), "seed {seed}: {operation:?}");
            assert!(
                Interval::point(expected).is_within(sample.0[term].bounds),
                "seed {seed}: {operation:?}"
            );
            if let Some(tiled) = tile(&mut sample, width, operation) {
                assert_eq!(sample.evaluate(width, tiled), Some(expected), "seed {seed}: {tiled:?}");
            }
            pools[width as usize].push(term);
        }
    }
}

#[test]
fn division_by_a_constant_is_exact() {
    let mut random = Rng::with_seed(1);
    for round in 0..120_000 {
        let mut sample = Sample::default();
        let (width, sign) =
            (pick(&mut random, &[W32, W64]), pick(&mut random, &[Signed, Unsigned]));
        let operator = pick(&mut random, &[Divide(sign), Remainder(sign)]);
        let constant = if round % 2 == 0 { round % 2000 / 2 } else { boundary(&mut random, width) };
        let entry = input(&mut random, width);
        // The error is greatest beside a multiple of the divisor.
        let hardest = entry.value.and_then(|value| {
            let multiple = value.wrapping_sub(Remainder(sign).apply(width, value, constant)?);
            Some(width.wrap(multiple.wrapping_add(random.i64(-1..=1))))
        });
        let value = hardest
            .filter(|&value| random.bool() && Interval::point(value).is_within(entry.bounds))
            .or(entry.value);
        let (dividend, divisor) =
            (sample.push(Entry { value, ..entry }), sample.number(width, constant));
        let expected = sample.evaluate(width, Binary(operator, dividend, divisor, Overflow::Wraps));
        match expand_division(&mut sample, width, operator, dividend, divisor) {
            Some(term) => assert_eq!(sample.0[term].value, expected, "{operator:?} by {constant}"),
            None => assert!((-1..=1).contains(&constant)),
        }
    }
}
