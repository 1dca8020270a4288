//! Expressions without side effects, and calls.

use super::arithmetic::{any_operator, binary, fit, storable};
use super::context::{Context, Function};
use super::gnu::binding;
use super::integer::{Int, Range};
use super::number::{integer_from_numbers, number_comparison, number_expression};
use super::object::initializer;
use super::place::{find_any, load, pointer};
use super::types::{Member, Pointer, Type};
use super::value::{Operator, Value};
use super::variadic::unnamed_argument;
use crate::random::code::{Code, code};

pub const COMPARISONS: [&str; 6] = ["<", "<=", ">", ">=", "==", "!="];

type Form = fn(&mut Context, usize) -> Option<Value>;

/// An expression of a typical size.
pub fn value(cx: &mut Context) -> Value {
    let depth = cx.dice.pick(&[0, 1, 1, 1, 2, 2, 3]);
    expression(cx, depth)
}

pub fn value_in(cx: &mut Context, range: Range) -> Value {
    let depth = cx.dice.roll(0, 1);
    let value = expression(cx, depth);
    fit(cx, value, range)
}

pub fn expression(cx: &mut Context, depth: usize) -> Value {
    let Some(depth) = depth.checked_sub(1) else {
        return leaf(cx);
    };
    let in_c = usize::from(!cx.mini);
    let forms: [(usize, Form); 12] = [
        (30, operation),
        (30, with_constant),
        (6, unary),
        (7, |cx, depth| Some(condition(cx, depth))),
        (10, |cx, _| cx.dice.pick_from(cx.recent_values.iter().rev().take(8).cloned())),
        (cx.frame.style.calls / 3, pure_call),
        (8 * in_c, |cx, depth| Some(expression(cx, depth).cast(cx.any_int()))),
        (10 * in_c, choice),
        (3 * in_c, rotation),
        (2 * in_c, guarded_division),
        (cx.frame.style.numbers / 4, integer_from_numbers),
        (2 * usize::from(cx.gnu), binding),
    ];
    let cost_before = cx.frame.cost;
    let value = cx.dice.weighted(&forms)(cx, depth).unwrap_or_else(|| leaf(cx));
    // A repeat is not paid for, so it must be cheap.
    if depth < 2 && cx.frame.cost - cost_before < 30 * cx.frame.repeats {
        cx.recent_values.push(value.clone());
    }
    value
}

fn leaf(cx: &mut Context) -> Value {
    cx.spend(1);
    let loaded = if cx.dice.chance(cx.frame.style.memory) { load(cx) } else { None };
    let local = cx.pick_local(|_| true).filter(|_| cx.dice.chance(92));
    loaded.or_else(|| cx.variables[local?].value()).unwrap_or_else(|| {
        let int = cx.any_int();
        Value::constant(cx.dice.number(int.range()), int)
    })
}

fn operation(cx: &mut Context, depth: usize) -> Option<Value> {
    let (operator, other_depth) = (any_operator(cx), cx.dice.roll(0, depth));
    let mut operands = [expression(cx, depth), expression(cx, other_depth)];
    cx.dice.shuffle(&mut operands);
    let [left, right] = operands;
    Some(binary(cx, operator, left, right))
}

fn with_constant(cx: &mut Context, depth: usize) -> Option<Value> {
    let (operator, operand) = (any_operator(cx), expression(cx, depth));
    let range = if cx.dice.chance(70) { operand.int.range() } else { Range::around_zero(20) };
    let constant = cx.constant_in(range);
    let (left, right) = if cx.dice.chance(80) { (operand, constant) } else { (constant, operand) };
    Some(binary(cx, operator, left, right))
}

fn unary(cx: &mut Context, depth: usize) -> Option<Value> {
    let operand = expression(cx, depth);
    if cx.mini || cx.dice.chance(50) {
        return negated(&operand);
    }
    let range = operand.int.convert(Range::new(!operand.range.high, !operand.range.low));
    Some(Value::new(code!("(~{})", operand.code), operand.int, range, &[&operand]))
}

pub fn negated(operand: &Value) -> Option<Value> {
    let range = Value::constant(0, operand.int).apply(Operator::Subtract, operand)?.range;
    Some(Value::new(code!("(-{})", operand.code), operand.int, range, &[operand]))
}

/// `?:` in general, and as a minimum, a maximum or an absolute value.
fn choice(cx: &mut Context, depth: usize) -> Option<Value> {
    let (first, second) = (expression(cx, depth.min(1)), expression(cx, depth.min(1)));
    let order = cx.dice.pick(&COMPARISONS[..4]);
    Some(match cx.dice.roll(0, 4) {
        0 => negated(&first)?.or_else(&code!("{} {} 0", first.code, order), &first),
        1 | 2 => first.or_else(&code!("{} {} {}", first.code, order, second.code), &second),
        _ => first.or_else(&condition(cx, depth).code, &second),
    })
}

fn rotation(cx: &mut Context, depth: usize) -> Option<Value> {
    let operand = expression(cx, depth.min(1));
    let operand = operand.cast(operand.int.to_unsigned());
    let bits = operand.int.bits as usize;
    let (count, rest) = if cx.dice.chance(70) {
        let count = cx.dice.roll(1, bits - 1);
        // Now and then it only looks like a rotation.
        (Code::from(count), Code::from(bits - count - usize::from(cx.dice.chance(10))))
    } else {
        let count = value_in(cx, Range::below(bits)).code;
        (count.clone(), code!("(-{} & {})", count, bits - 1))
    };
    let [there, back] = cx.dice.pick(&[["<<", ">>"], [">>", "<<"]]);
    let (x, join) = (&operand.code, cx.dice.pick(&["|", "|", "^", "+"]));
    let code = code!("(({} {} {}) {} ({} {} {}))", x, there, count, join, x, back, rest);
    Some(Value::new(code, operand.int, operand.int.range(), &[&operand]))
}

/// A division that would trap if it were moved out of its guard.
fn guarded_division(cx: &mut Context, depth: usize) -> Option<Value> {
    let (dividend, divisor) = (expression(cx, depth), expression(cx, depth.min(1)));
    let positive = Range::new(1, divisor.range.high.max(1));
    let divisor = Value { code: divisor.code.frozen(), range: positive, ..divisor };
    let result =
        dividend.apply(cx.dice.pick(&[Operator::Divide, Operator::Remainder]), &divisor)?;
    Some(result.or_else(&code!("{} > 0", divisor.code), &leaf(cx)))
}

/// An expression that is 0 or 1.
pub fn condition(cx: &mut Context, depth: usize) -> Value {
    cx.spend(2);
    let special = match cx.dice.roll(0, 19) {
        0..=4 if depth > 0 => {
            let (left, right) = (condition(cx, depth - 1), condition(cx, depth - 1));
            let code = code!("({} {} {})", left.code, cx.dice.pick(&["&&", "||"]), right.code);
            Some(code.or_simpler([left.code, right.code]))
        }
        5 => Some(code!("(!{})", expression(cx, depth).code)),
        6 if depth > 0 => Some(code!("(!{})", condition(cx, depth - 1).code)),
        7 if cx.frame.style.memory > 0 => pointer_test(cx),
        8 => Some(divisibility(cx)),
        9..=16 if cx.dice.chance(cx.frame.style.numbers) => number_comparison(cx, depth.min(1)),
        _ => None,
    };
    let code = special.unwrap_or_else(|| {
        let left = expression(cx, depth);
        let right =
            if cx.dice.chance(45) { cx.constant_in(left.range) } else { expression(cx, depth / 2) };
        let count = cx.dice.pick(&[4, 6]);
        code!("({} {} {})", left.code, cx.dice.pick(&COMPARISONS[..count]), right.code)
    });
    Value::new(code, cx.int(), Range::TRUTH, &[])
}

fn divisibility(cx: &mut Context) -> Code {
    let (operand, constant) = (leaf(cx), cx.constant_in(Range::new(2, 16)));
    let operator = if cx.mini || cx.dice.chance(50) { Operator::Remainder } else { Operator::And };
    let rest = binary(cx, operator, operand, constant);
    code!("({} {} {})", rest.code, cx.dice.pick(&["==", "!="]), cx.dice.roll(0, 2) / 2)
}

/// Compares two pointers, or reads through one that may be null once it has been tested.
fn pointer_test(cx: &mut Context) -> Option<Code> {
    let place = find_any(cx, |access| access.ty.pointer().is_some())?;
    let (ty, code) = (place.ty.pointer()?, place.code.frozen());
    if let (true, Type::Struct(record)) = (ty.nullable, &*ty.to) {
        let Member { name, .. } = cx.records[*record][0].clone();
        let template = cx.dice.pick(&["({} && {}->{} > {})", "({} == 0 || {}->{} < {})"]);
        return Some(code!(template, code, code, name, leaf(cx).code));
    }
    let other = pointer(cx, &Pointer { span: 1, ..ty.clone() }, cx.variables.len());
    Some(code!("({} {} {})", code, cx.dice.pick(&["==", "!="]), other))
}

fn pure_call(cx: &mut Context, _depth: usize) -> Option<Value> {
    let function = callee(cx, |function| function.pure && function.integer_result().is_some())?;
    Some(Value::of(call(cx, &function), function.integer_result()?))
}

/// A function that is `wanted`, and that may be called from here within the budget.
pub fn callee(cx: &mut Context, wanted: impl Fn(&Function) -> bool) -> Option<Function> {
    let allowed = |f: &&Function| (f.pure || !cx.frame.pure) && cx.affordable(f.cost) > 0;
    let found: Vec<_> =
        cx.functions.iter().filter(allowed).filter(|f| wanted(f)).cloned().collect();
    cx.dice.pick_from(found)
}

/// A call of `function`, or through a pointer of either it or another of its type.
pub fn call(cx: &mut Context, function: &Function) -> Code {
    let twin = callee(cx, |other| {
        (&other.parameters, other.named, &other.result, other.pure)
            == (&function.parameters, function.named, &function.result, function.pure)
            && other.name != function.name
    });
    cx.spend(function.cost);
    let target = match twin {
        Some(twin) if !cx.mini && cx.dice.chance(60) => {
            cx.spend(twin.cost);
            let either = code!("({} ? {} : {})", condition(cx, 0).code, function.name, twin.name);
            either.or_simpler([code!("{}", function.name), code!("{}", twin.name)])
        }
        _ => code!("{}", function.name),
    };
    let mut list = arguments(cx, &function.parameters);
    let named = function.named.unwrap_or(list.len());
    for (argument, ty) in list.iter_mut().zip(&function.parameters).skip(named) {
        *argument = unnamed_argument(ty, argument);
    }
    code!("{}({})", target, Code::list(list))
}

pub fn arguments(cx: &mut Context, parameters: &[Type]) -> Vec<Code> {
    parameters.iter().map(|ty| passed(cx, ty)).collect()
}

/// An expression to pass, return or assign, of any type but an array's.
pub fn passed(cx: &mut Context, ty: &Type) -> Code {
    let depth = cx.dice.roll(0, 2) / 2;
    match ty {
        Type::Pointer(wanted) => pointer(cx, wanted, cx.variables.len()),
        Type::Number(number) => number_expression(cx, *number, depth),
        Type::Scalar(scalar) => {
            let value = expression(cx, depth);
            storable(cx, value, *scalar).code
        }
        _ => record_value(cx, ty),
    }
}

fn record_value(cx: &mut Context, ty: &Type) -> Code {
    cx.spend(20);
    let found = match cx.dice.roll(0, 9) {
        0 | 1 => None,
        2 | 3 => callee(cx, |function| function.pure && function.result.as_ref() == Some(ty))
            .map(|function| call(cx, &function)),
        _ => find_any(cx, |access| access.ty == *ty).map(|place| place.code),
    };
    found.unwrap_or_else(|| code!("({}){}", ty.name(), initializer(cx, ty, 50)))
}

/// A value that depends on most of the integer variables from `first` on, and so keeps them live.
pub fn digest(cx: &mut Context, first: usize) -> Value {
    let values: Vec<_> = cx.variables[first..].iter().filter_map(|local| local.value()).collect();
    let mut total = cx.constant(1);
    for value in values {
        // Small terms leave room for the sum, which spares reducing it again at each step.
        let term = if cx.mini { fit(cx, value, Range::around_zero(1 << 56)) } else { value };
        let operators = [Operator::Add, Operator::Subtract, Operator::Xor];
        let operator = cx.dice.pick(&operators[..if cx.mini { 2 } else { 3 }]);
        if cx.dice.chance(85) {
            let overflows = total.apply(operator, &term).is_none();
            let left = if overflows && !cx.mini { total.cast(Int::UNSIGNED_LONG) } else { total };
            total = binary(cx, operator, left, term);
        }
    }
    total
}
