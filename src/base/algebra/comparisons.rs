//! Rules for tests, and for the choices that they make.

use super::interval::Interval;
use super::products::logarithm;
use super::sums::rounded_to_multiple;
use super::terms::{Rewrite, Terms};
use crate::base::ir::BinaryOperator::{Add, And, Divide, Remainder, ShiftRight, Subtract, Xor};
use crate::base::ir::Operation::{self, Binary, Constant, Extend, Select};
use crate::base::ir::Overflow::{Never, Wraps};
use crate::base::ir::Signedness::Signed;
use crate::base::ir::Width::{self, W32, W64};
use crate::base::ir::{Condition, Extension, Test};

pub enum Verdict<T> {
    Known(bool),
    Open(Test<T>),
}

/// The outcome of a test, or else the simplest test that has the same outcome.
pub fn simplify_test<T: Terms>(terms: &mut T, mut test: Test<T::Term>) -> Verdict<T::Term> {
    loop {
        if let Some(outcome) = decide(terms, test) {
            return Verdict::Known(outcome);
        }
        match rewrite(terms, test) {
            Some(simpler) => test = simpler,
            None => return Verdict::Open(test),
        }
    }
}

fn decide<T: Terms>(terms: &T, test: Test<T::Term>) -> Option<bool> {
    if terms.same(test.left, test.right) {
        return Some(test.condition.holds(0, 0));
    }
    let is_pure = terms.is_pure(test.left) && terms.is_pure(test.right);
    is_pure.then(|| Interval::decide(test.map(|operand| terms.bounds(test.width, operand))))?
}

fn rewrite<T: Terms>(terms: &mut T, test: Test<T::Term>) -> Option<Test<T::Term>> {
    match (terms.constant(test.left), terms.constant(test.right)) {
        (_, Some(constant)) => against_constant(terms, test, constant),
        (Some(_), None) => Some(test.mirrored()),
        (None, None) => divisibility(terms, test)
            .or_else(|| divisibility(terms, test.mirrored()))
            .or_else(|| of_extensions(terms, test)),
    }
}

fn against_constant<T: Terms>(
    terms: &mut T,
    test: Test<T::Term>,
    constant: i64,
) -> Option<Test<T::Term>> {
    let Test { condition, width, left, .. } = test;
    let is_equality = condition.is_equality();
    let keeps_order = |overflow| overflow == Never && !condition.is_unsigned();
    // Looking through a value that is needed anyway would only keep its operands alive.
    let is_spare = terms.has_one_use(left);
    match terms.definition(left)? {
        Operation::Test(inner) => of_choice(inner, condition, [1, 0], constant),
        Select(inner, then, otherwise) => of_choice(
            inner,
            condition,
            [terms.constant(then)?, terms.constant(otherwise)?],
            constant,
        ),
        // x + c < d is x < d - c
        Binary(Add, value, addend, overflow)
            if is_spare && (is_equality || keeps_order(overflow)) =>
        {
            let bound = width.fit(i128::from(constant) - i128::from(terms.constant(addend)?))?;
            Some(Test { left: value, right: terms.number(width, bound), ..test })
        }
        // x - y < 0 is x < y
        Binary(operator @ (Subtract | Xor), left, right, overflow) if is_spare && constant == 0 => {
            (is_equality || (operator == Subtract && keeps_order(overflow))).then_some(Test {
                left,
                right,
                ..test
            })
        }
        // (x >> n) & m == 0 is x & (m << n) == 0
        Binary(And, shifted, mask, _) if is_equality && is_spare && constant == 0 => {
            let Binary(ShiftRight(_), value, count, _) = terms.definition(shifted)? else {
                return None;
            };
            let mask = i128::from(terms.constant(mask).filter(|&mask| mask > 0)?)
                << (terms.constant(count)? & 63);
            let mask = W32.fit(mask).filter(|_| terms.has_one_use(shifted))?;
            Some(Test { left: terms.apply_constant(width, And, value, mask), ..test })
        }
        // x / d < c is x < c * d, which is known without waiting for the quotient.
        Binary(Divide(sign), value, divisor, _) if !is_equality && !condition.is_unsigned() => {
            let divisor = terms.constant(divisor).filter(|&divisor| divisor > 0)?;
            let is_plain = sign == Signed || terms.bounds(width, value).is_natural();
            let bound =
                width.fit(dividend_bound(condition, constant, divisor)).filter(|_| is_plain)?;
            Some(Test { left: value, right: terms.number(width, bound), ..test })
        }
        // x % 2^n is c > 0 if the low bits are c and the sign is clear; it is 0 if they are 0.
        Binary(Remainder(Signed), value, divisor, _) if is_equality => {
            let divisor =
                terms.constant(divisor).filter(|&divisor| (0..divisor).contains(&constant))?;
            logarithm(width, divisor)?;
            let sign = if constant == 0 { 0 } else { width.least() };
            Some(Test {
                left: terms.apply_constant(width, And, value, sign | (divisor - 1)),
                ..test
            })
        }
        Extend(extension, left) if width == W64 && extension.apply(constant) == constant => {
            let condition = narrowed(terms, condition, extension, left)?;
            Some(Test { condition, width: W32, left, right: terms.number(W32, constant) })
        }
        _ => None,
    }
}

/// What a dividend must be compared with, for the outcome of comparing its quotient with `constant`.
fn dividend_bound(condition: Condition, constant: i64, divisor: i64) -> i128 {
    let (multiple, slack) = (i128::from(constant) * i128::from(divisor), i128::from(divisor) - 1);
    match condition {
        // The least dividend that has this quotient, or else the greatest.
        Condition::Less | Condition::GreaterOrEqual if constant <= 0 => multiple - slack,
        Condition::Greater | Condition::LessOrEqual if constant >= 0 => multiple + slack,
        _ => multiple,
    }
}

/// A test of a choice between two constants is the choice's own test.
fn of_choice<T: Copy>(
    inner: Test<T>,
    condition: Condition,
    choices: [i64; 2],
    constant: i64,
) -> Option<Test<T>> {
    let [then, otherwise] = choices.map(|choice| condition.holds(choice, constant));
    (then != otherwise).then(|| inner.negated_unless(then))
}

/// The condition under which a value compares as its extension to 64 bits does.
fn narrowed<T: Terms>(
    terms: &T,
    condition: Condition,
    extension: Extension,
    value: T::Term,
) -> Option<Condition> {
    if extension == Extension::UNSIGNED_LONG {
        return Some(condition.unsigned());
    }
    terms.bounds(W32, value).is_within(Interval::extended(extension, W64)).then_some(condition)
}

fn of_extensions<T: Terms>(terms: &T, test: Test<T::Term>) -> Option<Test<T::Term>> {
    let (Extend(first, left), Extend(second, right)) =
        (terms.definition(test.left)?, terms.definition(test.right)?)
    else {
        return None;
    };
    let condition = narrowed(terms, test.condition, first, left)?;
    narrowed(terms, test.condition, second, right)?;
    (test.width == W64 && first == second).then_some(Test { condition, width: W32, left, right })
}

/// `a / b * b == a` is `a % b == 0`.
fn divisibility<T: Terms>(terms: &mut T, test: Test<T::Term>) -> Option<Test<T::Term>> {
    let (sign, dividend, divisor) = rounded_to_multiple(terms, test.left)?;
    (test.condition.is_equality() && terms.same(dividend, test.right)).then(|| Test {
        left: terms.apply(test.width, Remainder(sign), dividend, divisor),
        right: terms.number(test.width, 0),
        ..test
    })
}

pub fn truth_value<T: Terms>(terms: &mut T, width: Width, test: Test<T::Term>) -> Rewrite<T> {
    if (test.condition, test.width) == (Condition::NotEqual, width)
        && terms.constant(test.right) == Some(0)
        && terms.bounds(width, test.left).is_within(Interval::new(0, 1))
    {
        return Some(Operation::Copy(test.left));
    }
    let known = decide(terms, test).map(|outcome| Constant(outcome.into()));
    known.or_else(|| rewrite(terms, test).map(Operation::Test))
}

pub fn select<T: Terms>(
    terms: &mut T,
    width: Width,
    test: Test<T::Term>,
    then: T::Term,
    otherwise: T::Term,
) -> Rewrite<T> {
    if ![test.left, test.right, then, otherwise].into_iter().all(|term| terms.is_pure(term)) {
        return None;
    }
    if let Some(outcome) = decide(terms, test).or(terms.same(then, otherwise).then_some(true)) {
        return Some(Operation::Copy(if outcome { then } else { otherwise }));
    }
    if let Some(simpler) = rewrite(terms, test) {
        return Some(Select(simpler, then, otherwise));
    }
    // c ? x + 1 : x is x + c
    let (test, lower) = [(test, then, otherwise), (test.negated(), otherwise, then)]
        .into_iter()
        .find_map(|(test, upper, lower)| follows(terms, upper, lower).then_some((test, lower)))?;
    let truth = terms.build(width, Operation::Test(test));
    Some(Binary(Add, lower, truth, Wraps))
}

/// Whether `upper` is `lower + 1`.
fn follows<T: Terms>(terms: &T, upper: T::Term, lower: T::Term) -> bool {
    match (terms.constant(upper), terms.constant(lower)) {
        (Some(upper), Some(lower)) => upper.checked_sub(lower) == Some(1),
        _ => {
            matches!(terms.split_constant(Add, upper), Some((base, 1, _)) if terms.same(base, lower))
        }
    }
}
