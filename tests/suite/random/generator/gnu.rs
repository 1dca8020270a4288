//! GNU C's statement expressions and computed `goto`.

use super::arithmetic::storable;
use super::branch::Body;
use super::context::{Context, Variable};
use super::effect::plain_variable;
use super::expression::{expression, value, value_in};
use super::integer::{Range, Scalar};
use super::types::Type;
use super::value::Value;
use crate::random::code::{Code, code};

/// A statement expression that only names a value, and so has no side effect.
pub fn binding(cx: &mut Context, depth: usize) -> Option<Value> {
    let (name, bound) = (cx.fresh_name("t"), expression(cx, depth));
    let ty = Type::Scalar(Scalar { int: bound.int, range: bound.range });
    let result = cx.scoped(|cx| {
        cx.variables.push(Variable::fixed(&name, ty.clone()));
        expression(cx, depth)
    });
    let code = code!("({ {} = {}; {}; })", ty.declare(&name), bound.code, result.code);
    Some(Value::new(code, result.int, result.range, &[&bound]))
}

/// Assigns a statement expression whose statements may do anything, even jump out of it.
pub fn block_value(cx: &mut Context, body: Body) -> Option<Code> {
    let (variable, scalar) = plain_variable(cx)?;
    let (block, result) = (body(cx, 3), value(cx));
    let code = code!("{} = ({\n{}{};\n});\n", variable, block, storable(cx, result, scalar).code);
    Some(code.or_simpler([block]))
}

/// Jumps forward through a table of labels, and falls through the blocks from there.
pub fn computed_goto(cx: &mut Context, body: Body) -> Option<Code> {
    let labels: Vec<_> = (0..cx.dice.roll(2, 4)).map(|_| cx.fresh_name("to")).collect();
    let table = cx.fresh_name("table");
    let addresses = Code::list(labels.iter().map(|label| code!("&&{}", label)));
    let storage = cx.dice.pick(&["static ", "static ", ""]);
    let definition = code!("{}void *const {}[] = { {} };\n", storage, table, addresses);
    let jump = code!("goto *{}[{}];\n", table, value_in(cx, Range::below(labels.len())).code);
    let arms: Code =
        labels.iter().map(|label| code!("{}: ;\n{}", label, body(cx, 1).optional())).collect();
    Some(code!("{\n{}{}{}}\n", definition, jump, arms))
}
