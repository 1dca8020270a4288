//! The statements that change something: assignments of all kinds, copies and calls.

use super::arithmetic::{any_operator, binary, fit, right_operand, storable};
use super::context::{Context, Function, Role, Variable};
use super::expression::{COMPARISONS, call, callee, condition, expression, negated, passed, value};
use super::integer::{Range, Scalar};
use super::number::number_assignment;
use super::object::{Definitions, dump, observe};
use super::place::{Access, destination, find_any, pointer};
use super::types::Type;
use super::value::{Operator, Value};
use crate::random::code::{Code, code};

/// Writes one kind of statement, unless what it needs is not in scope.
type Effect = fn(&mut Context) -> Option<Code>;

pub fn effect(cx: &mut Context) -> Code {
    let (style, in_c) = (cx.frame.style, usize::from(!cx.mini));
    let effects: [(usize, Effect); 12] = [
        (30, assignment),
        (25, update),
        (18, accumulation),
        (10, diamond),
        (5, rotation),
        (style.memory / 4, pointer_assignment),
        (style.memory / 5 * in_c, record_assignment),
        (style.memory / 12 * in_c, library_copy),
        (style.calls / 2, |cx| callee(cx, |_| true).map(|function| call_statement(cx, &function))),
        (style.output, |cx| {
            let value = value(cx);
            Some(observe(cx, &value.code))
        }),
        (4, nested_effect),
        (style.numbers, number_assignment),
    ];
    (0..5).find_map(|_| cx.dice.weighted(&effects)(cx)).map_or(Code::empty(), Code::optional)
}

/// An integer that may be assigned.
fn target(cx: &mut Context) -> Option<(Code, Scalar)> {
    let in_memory = if cx.dice.chance(cx.frame.style.memory + 5) { destination(cx) } else { None };
    in_memory.or_else(|| plain_variable(cx))
}

pub fn plain_variable(cx: &mut Context) -> Option<(Code, Scalar)> {
    let local = cx.pick_local(|local| local.role == Role::Plain)?;
    Some((cx.variables[local].name.as_str().into(), cx.variables[local].ty.scalar()?))
}

fn store(cx: &mut Context, (place, scalar): &(Code, Scalar), value: Value) -> Code {
    cx.spend(1);
    code!("{} = {};\n", place, storable(cx, value, *scalar).code)
}

/// Stores `value` somewhere.
pub fn store_anywhere(cx: &mut Context, value: Value) -> Option<Code> {
    let target = target(cx)?;
    Some(store(cx, &target, value).optional())
}

fn assignment(cx: &mut Context) -> Option<Code> {
    let value = value(cx);
    store_anywhere(cx, value)
}

/// `x = x op e`, as `x op= e` or `x++` where that is safe.
fn update(cx: &mut Context) -> Option<Code> {
    let target @ (place, scalar) = &target(cx)?;
    let (old, operator) = (Value::of(place.clone(), *scalar), any_operator(cx));
    let by_one = matches!(operator, Operator::Add | Operator::Subtract) && cx.dice.chance(30);
    let operand = if by_one { cx.constant(1) } else { value(cx) };
    let operand = right_operand(cx, operator, &old, operand);
    let new = old.apply(operator, &operand);
    if cx.mini || !new.is_some_and(|new| scalar.is_full() || scalar.range.covers(new.range)) {
        let new = binary(cx, operator, old, operand);
        return Some(store(cx, target, new));
    }
    let symbol = operator.symbol();
    Some(match cx.dice.roll(0, 1) {
        0 if by_one => code!("{}{}{};\n", place, symbol, symbol),
        1 if by_one => code!("{}{}{};\n", symbol, symbol, place),
        _ => code!("{} {}= {};\n", place, symbol, operand.code),
    })
}

/// Signed `x += e`, small enough that it cannot overflow however often it runs.
fn accumulation(cx: &mut Context) -> Option<Code> {
    let local = cx.pick_local(|local| matches!(local.role, Role::Accumulator { .. }))?;
    let Role::Accumulator { room, repeats } = cx.variables[local].role else { return None };
    let times = (cx.frame.repeats / repeats) as i128;
    let allowed = Range::around_zero(room / times / 2);
    let amount = if cx.dice.chance(30) { cx.constant_in(Range::new(1, 9)) } else { value(cx) };
    let amount = fit(cx, amount, allowed);
    let room = room - times * amount.range.magnitude();
    cx.variables[local].role = Role::Accumulator { room, repeats };

    let (name, sign) = (&cx.variables[local].name, cx.dice.pick(&["+", "+", "-"]));
    Some(if cx.mini {
        code!("{} = {} {} {};\n", name, name, sign, amount.code)
    } else {
        code!("{} {}= {};\n", name, sign, amount.code)
    })
}

/// A branch that only chooses a value: a minimum, a maximum, an absolute value or any other.
fn diamond(cx: &mut Context) -> Option<Code> {
    let target @ (place, scalar) = &target(cx)?;
    let old = Value::of(place.clone(), *scalar);
    let [first, second] = [1, 0].map(|depth| {
        let value = expression(cx, depth);
        fit(cx, value, scalar.range)
    });
    let order = cx.dice.pick(&COMPARISONS[..4]);
    let (test, then, otherwise) = match cx.dice.roll(0, 5) {
        0 => (code!("({} < 0)", old.code), negated(&old)?, None),
        1 | 2 => (code!("({} {} {})", first.code, order, old.code), first, None),
        3 => (code!("({} {} {})", first.code, order, second.code), first, Some(second)),
        _ => (code!("({})", condition(cx, 1).code), first, cx.dice.chance(50).then_some(second)),
    };
    let otherwise = otherwise.map(|value| code!("else {}", store(cx, target, value)).optional());
    Some(code!("if {} {}{}", test, store(cx, target, then), otherwise.unwrap_or(Code::empty())))
}

/// Passes values round a ring of variables, which in a loop makes a cycle of parallel copies.
fn rotation(cx: &mut Context) -> Option<Code> {
    let mut ring = vec![target(cx)?];
    for _ in 0..cx.dice.roll(1, 4) {
        let mut others: Vec<_> = (0..4).filter_map(|_| target(cx)).collect();
        others.retain(|other| ring.iter().all(|member| member.0.text() != other.0.text()));
        ring.extend(others.into_iter().max_by_key(|other| other.1 == ring[0].1));
    }
    if ring.len() == 1 {
        return None;
    }
    let (spare, mut definitions) = (cx.fresh_name("t"), Definitions::default());
    definitions.add(cx, &spare, &Type::Scalar(ring[0].1), &ring[0].0);
    ring.push((spare.into(), ring[0].1));
    let copy = |pair: &[(Code, Scalar)]| {
        store(cx, &pair[0], Value::of(pair[1].0.clone(), pair[1].1)).optional()
    };
    Some(definitions.around(&ring.windows(2).map(copy).collect()))
}

pub fn pointer_assignment(cx: &mut Context) -> Option<Code> {
    let place = find_any(cx, |access| access.writable && access.ty.pointer().is_some())?;
    // A local variable may point at what is older. Any other pointer may be read at any time.
    let name = place.code.text();
    let local = cx.locals().iter().position(|local| local.name == name);
    let roots = cx.globals + local.unwrap_or(0);
    Some(code!("{} = {};\n", place.code, pointer(cx, place.ty.pointer()?, roots)).optional())
}

fn record_assignment(cx: &mut Context) -> Option<Code> {
    let to = find_any(cx, |access| access.writable && access.ty.is_record())?;
    Some(code!("{} = {};\n", to.code, passed(cx, &to.ty)))
}

fn library_copy(cx: &mut Context) -> Option<Code> {
    let is_raw = |access: &Access| access.addressable && access.ty.raw_size().is_some();
    let to = find_any(cx, |access| access.writable && is_raw(access))?;
    let from = find_any(cx, is_raw)?;
    let most = to.ty.raw_size().min(from.ty.raw_size())?;
    let size = if cx.dice.chance(60) { most } else { cx.dice.roll(1, most) };
    cx.spend(10);
    Some(if cx.dice.chance(40) {
        code!("memset(&{}, {}, {});\n", to.code, expression(cx, 0).code, size)
    } else {
        code!("memmove(&{}, &{}, {});\n", to.code, from.code, size)
    })
}

/// Calls a function, and uses its result in a way that leaves no order unspecified.
pub fn call_statement(cx: &mut Context, function: &Function) -> Code {
    let call = call(cx, function);
    let scalar = match function.result.as_ref().filter(|_| cx.dice.chance(90)) {
        Some(Type::Scalar(scalar)) => *scalar,
        Some(ty) if !cx.frame.pure => return show_result(cx, ty, &call),
        _ => return code!("{};\n", call).optional(),
    };
    let result = Value::of(call, scalar);
    match plain_variable(cx) {
        Some(variable) if cx.dice.chance(50) => store(cx, &variable, result).optional(),
        _ if !cx.frame.pure && cx.frame.style.output > 0 => observe(cx, &result.code),
        _ => conditionally(cx, &result),
    }
}

fn show_result(cx: &mut Context, ty: &Type, call: &Code) -> Code {
    let result = Variable::fixed(&cx.fresh_name("r"), ty.clone());
    code!("{\n{} = {};\n{}}\n", ty.declare(&result.name), call, dump(cx, &result)).optional()
}

/// An assignment or an increment inside a condition.
fn nested_effect(cx: &mut Context) -> Option<Code> {
    let (name, scalar) = plain_variable(cx)?;
    let may_step = scalar.is_full() && (!scalar.int.signed || scalar.int.bits < 32);
    let code = if may_step {
        code!(cx.dice.pick(&["({}++)", "({}--)", "(++{})", "(--{})"]), name)
    } else {
        let value = value(cx);
        code!("({} = {})", name, storable(cx, value, scalar).code)
    };
    Some(conditionally(cx, &Value::of(code, scalar)))
}

/// Tests a value that has a side effect, behind `&&` or `||` so that the effect may not happen.
fn conditionally(cx: &mut Context, subject: &Value) -> Code {
    let (guard, join) = (condition(cx, 0).code, cx.dice.pick(&["&&", "||"]));
    let (order, limit) = (cx.dice.pick(&COMPARISONS), cx.constant_in(subject.range).code);
    let then = assignment(cx).unwrap_or(Code::empty());
    code!("if ({} {} {} {} {}) {\n{}}\n", guard, join, subject.code, order, limit, then).optional()
}
