//! Statements that choose, and those that jump.

use super::arithmetic::storable;
use super::context::{Context, Role};
use super::expression::{call, callee, condition, passed, value, value_in};
use super::integer::{Range, Scalar};
use super::object::Definitions;
use super::types::Type;
use super::value::Value;
use crate::random::code::{Code, code};

/// Writes a block of up to so many statements.
pub type Body = fn(&mut Context, usize) -> Code;

fn test(cx: &mut Context) -> Code {
    let depth = cx.dice.pick(&[0, 0, 1, 1, 2]);
    if cx.dice.chance(90) { condition(cx, depth).code } else { value(cx).code }
}

pub fn if_else(cx: &mut Context, body: Body) -> Option<Code> {
    let (mut test, then) = (test(cx), body(cx, 3));
    let otherwise = if cx.dice.chance(50) { body(cx, 3) } else { Code::empty() };
    let mut code = code!("if ({}) {}", test, then);
    if !otherwise.text().is_empty() {
        code = code!("{}{}", code, code!("else {}", otherwise).optional());
    }
    // Asking again gives jump threading its work.
    if cx.dice.chance(20) {
        test = if cx.dice.chance(50) { code!("!{}", test) } else { test };
        code = code!("{}{}", code, code!("if ({}) {}", test, body(cx, 2)).optional());
    }
    Some(code.or_simpler([then, otherwise]))
}

/// Tests a variable against bounds, and relies on them inside: for indices, divisors and sums
/// that would be undefined without the test.
pub fn guard(cx: &mut Context, body: Body) -> Option<Code> {
    let local = cx.pick_local(|local| matches!(local.role, Role::Plain | Role::Fixed))?;
    let outer = cx.variables[local].clone();
    let Scalar { int, range } = outer.ty.scalar()?;
    let low = cx.dice.pick(&[0, 0, 1, 1, -7, range.low]);
    let high = cx.dice.pick(&[3, 7, 100, 40_000, range.high / 2, range.high - 1, range.high]);
    let inner = range.clip(Range::new(low, high.max(low)));
    let [low, high] = [inner.low, inner.high].map(|end| Value::constant(end, int).code);
    let test = match (inner.low == range.low, inner.high == range.high) {
        (true, _) => code!("{} <= {}", outer.name, high),
        (_, true) => code!("{} >= {}", outer.name, low),
        _ => code!("{} >= {} && {} <= {}", outer.name, low, outer.name, high),
    };

    cx.variables[local].ty = Type::Scalar(Scalar { int, range: inner });
    cx.variables[local].role = Role::Fixed;
    let then = body(cx, 3);
    cx.variables[local] = outer;
    Some(code!("if ({}) {}", test, then))
}

/// A value to switch on, and distinct constants that it may equal: close together or far apart.
fn cases(cx: &mut Context) -> (Value, Vec<Code>) {
    let count = cx.dice.roll(2, 9);
    let start = cx.dice.pick(&[0, 0, 1, -3, 97, 2_147_483_630]);
    let dense = Range::new(start, start + count as i128 + 2);
    let selector = if cx.dice.chance(75) { value_in(cx, dense) } else { value(cx) };
    let is_dense = selector.range.width() < 20;
    let mut numbers: Vec<_> = (0..count + 2)
        .map(|_| {
            if is_dense { cx.dice.uniform(selector.range) } else { cx.dice.number(selector.range) }
        })
        .collect();
    numbers.sort_unstable();
    numbers.dedup();
    if cx.dice.chance(40) {
        cx.dice.shuffle(&mut numbers);
    }
    let constants =
        numbers.iter().map(|&number| Value::constant(number, selector.int).code).collect();
    (selector, constants)
}

pub fn switch(cx: &mut Context, body: Body) -> Option<Code> {
    let (selector, constants) = cases(cx);
    let mut labels: Vec<_> = constants.iter().map(|constant| code!("case {}", constant)).collect();
    if cx.dice.chance(65) {
        labels.insert(cx.dice.roll(0, labels.len()), "default".into());
    }
    let arms = cx.scoped(|cx| {
        cx.frame.exits.can_break = true;
        let arm = |label: &Code| {
            let (action, ending) = match cx.dice.roll(0, 9) {
                0 => (";\n".into(), ""),
                1 => (body(cx, 1), ""),
                _ => (body(cx, 1), "break;\n"),
            };
            code!("{}: {}{}", label, action, ending).optional()
        };
        labels.iter().map(arm).collect::<Code>()
    });
    Some(code!("switch ({}) {\n{}}\n", selector.code, arms))
}

pub fn if_chain(cx: &mut Context, body: Body) -> Option<Code> {
    let (selector, constants) = cases(cx);
    let (name, mut definitions) = (cx.fresh_name("t"), Definitions::default());
    definitions.add(cx, &name, &Type::Scalar(Scalar::full(selector.int)), &selector.code);
    let arm = |constant: &Code| {
        let test = match cx.dice.roll(0, 11) {
            0 => code!("{} < {}", name, constant),
            1 => code!("{} == {} || {} == {}", name, constant, name, cx.dice.pick(&constants)),
            _ => code!("{} == {}", name, constant),
        };
        code!("if ({}) {}else ", test, body(cx, 1)).optional()
    };
    let arms: Code = constants.iter().map(arm).collect();
    Some(definitions.around(&code!("{}{}", arms, body(cx, 1))))
}

/// A block that the statements inside it may leave by `goto`.
pub fn labelled(cx: &mut Context, body: Body) -> Option<Code> {
    let label = cx.fresh_name("out");
    let block = cx.scoped(|cx| {
        cx.frame.exits.labels.push(label.clone());
        body(cx, 4)
    });
    Some(code!("{}{}", block, code!("{}: ;\n", label).defining(&label)))
}

/// A conditional `break`, `continue`, `goto` or `return`.
pub fn early_exit(cx: &mut Context, _: Body) -> Option<Code> {
    let exits = &cx.frame.exits;
    let mut jumps: Vec<_> = exits.labels.iter().map(|label| code!("goto {};\n", label)).collect();
    jumps.extend(exits.can_break.then(|| "break;\n".into()));
    jumps.extend(exits.can_continue.then(|| "continue;\n".into()));
    let (jump, test) = match cx.dice.pick_from(jumps) {
        Some(jump) if cx.dice.chance(85) => (jump, test(cx)),
        // Leaving the function should be rare, or little of it would ever run.
        _ if cx.frame.may_return_early => {
            let test = code!("{} && {}", test(cx), test(cx));
            let value = value(cx);
            (return_statement(cx, value), test)
        }
        _ => return None,
    };
    Some(code!("if ({}) {}", test, jump))
}

/// Returns `value`, or now and then makes a tail call.
pub fn return_statement(cx: &mut Context, value: Value) -> Code {
    let result = match cx.frame.result.clone() {
        None => return "return;\n".into(),
        Some(Type::Scalar(scalar)) => scalar,
        Some(ty) => return code!("return {};\n", passed(cx, &ty)),
    };
    let plain = code!("return {};\n", storable(cx, value, result).code);
    let fits = |scalar: Scalar| result.is_full() || result.range.covers(scalar.range);
    match callee(cx, |function| function.integer_result().is_some_and(fits)) {
        Some(function) if cx.dice.chance(cx.frame.style.calls) => {
            code!("return {};\n", call(cx, &function)).or_simpler([plain])
        }
        _ => plain,
    }
}
