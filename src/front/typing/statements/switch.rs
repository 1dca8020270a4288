//! The cases of a `switch`. The typed tree has single values of 64 bits, so a long range and
//! every case of a 128-bit value become tests on the way to the `default`:
//!
//!     switch (x) { case 1: a(); case 100 ... 900: b(); }
//!     becomes    switch (t = x) { default: if (t - 100u <= 800u) goto L; break; case 1: a(); L: b(); }

use crate::base::source::{Diagnostic, Span, Warning};
use crate::front::typing::operations::constant::Number;
use crate::front::typing::operations::conversions::convert;
use crate::front::typing::operations::guards;
use crate::front::typing::operations::temporaries::Temporary;
use crate::front::typing::state::control::{Case, OpenSwitch};
use crate::front::typing::state::{Checked, Context, Reported};
use crate::front::typing::tree::{
    BinaryOperator, Comparison, ExpressionId, ExpressionKind, Label, StatementId, StatementKind,
    Switch,
};
use crate::front::typing::types::Type;

/// A range of up to this many values is listed value by value, so that a jump table can hold it.
const LONGEST_LISTED_RANGE: u128 = 128;

/// Adds `case first ... last` to the innermost switch.
pub fn case(cx: &mut Context, first: i128, last: i128, span: Span) -> Checked<Label> {
    let (label, type_) = new_label(cx, "this `case`", span)?;
    let (first, last) = (cx.types.wrap(first, type_), cx.types.wrap(last, type_));
    if order(cx, first, type_) > order(cx, last, type_) {
        cx.diagnostics.warn(Warning::EmptyRange, span, "this range is empty");
    } else {
        innermost(cx).cases.push(Case { first, last, label, span });
    }
    Ok(label)
}

pub fn default(cx: &mut Context, span: Span) -> Checked<Label> {
    let (label, _) = new_label(cx, "this `default`", span)?;
    match innermost(cx).default.replace((label, span)) {
        Some((_, previous)) => Err(repeated(cx, "a `default`", span, previous)),
        None => Ok(label),
    }
}

fn innermost<'a>(cx: &'a mut Context) -> &'a mut OpenSwitch {
    cx.body.control.switches.last_mut().expect("the caller has found a switch")
}

fn new_label(cx: &mut Context, what: &str, span: Span) -> Checked<(Label, Type)> {
    let OpenSwitch { type_, enclosure, .. } = *innermost(cx);
    guards::check_jump(cx, enclosure, cx.body.control.enclosure, what, span)?;
    Ok((cx.body.control.new_label(), type_.ok_or(Reported)?))
}

/// A key that sorts the values of a type in rising order.
fn order(cx: &Context, value: i128, type_: Type) -> i128 {
    if cx.types.is_signed(type_) { value } else { value ^ i128::MIN }
}

fn repeated(cx: &mut Context, what: &str, span: Span, previous: Span) -> Reported {
    let error = Diagnostic::error(span, format!("this `switch` already has {what}"));
    cx.report(error.with_note(previous, "the first is here"))
}

fn check_distinct(cx: &mut Context, cases: &[Case], type_: Type) {
    let mut sorted = cases.to_vec();
    sorted.sort_by_key(|case| order(cx, case.first, type_));
    let Some((&(mut furthest), rest)) = sorted.split_first() else { return };
    for &case in rest {
        if order(cx, case.first, type_) <= order(cx, furthest.last, type_) {
            let (earlier, later) =
                if furthest.label < case.label { (furthest, case) } else { (case, furthest) };
            repeated(cx, &format!("a case for {}", case.first), later.span, earlier.span);
        }
        if order(cx, case.last, type_) > order(cx, furthest.last, type_) {
            furthest = case;
        }
    }
}

/// The finished statement.
pub fn close(
    cx: &mut Context,
    open: OpenSwitch,
    value: ExpressionId,
    body: StatementId,
) -> StatementKind {
    let (type_, span) = (cx.body.type_of(value), cx.body.span_of(value));
    check_distinct(cx, &open.cases, type_);
    let is_wide = cx.types.size(type_) > 8;
    let (listed, tested): (Vec<Case>, _) = open
        .cases
        .iter()
        .partition(|case| !is_wide && case.last.abs_diff(case.first) < LONGEST_LISTED_RANGE);
    let cases = listed
        .iter()
        .flat_map(|case| (case.first..=case.last).map(|value| (value as i64, case.label)));
    let mut switch = Switch {
        value,
        cases: cases.collect(),
        default: open.default.map(|(label, _)| label),
        body,
    };
    if is_wide || !tested.is_empty() {
        let saved = Temporary::new(cx, type_, span);
        let store = saved.assign(cx, value);
        switch.value = if is_wide { convert(cx, store, Type::LONG) } else { store };
        let mut tests: Vec<_> = tested.into_iter().map(|case| test(cx, saved, case)).collect();
        tests.push(
            cx.body
                .statement(switch.default.map_or(StatementKind::Break, StatementKind::Goto), span),
        );
        let (label, tests) = (cx.body.control.new_label(), cx.body.block(tests, span));
        let tests = cx.body.statement(StatementKind::Labelled(label, tests), span);
        (switch.default, switch.body) = (Some(label), cx.body.block([tests, body], span));
    }
    StatementKind::Switch(Box::new(switch))
}

/// `if (value - first <= last - first) goto label;` in unsigned arithmetic.
fn test(
    cx: &mut Context,
    saved: Temporary,
    Case { first, last, label, span }: Case,
) -> StatementId {
    let value = saved.read(cx);
    let integer = cx.types.as_integer(cx.body.type_of(value)).expect("the value is promoted");
    let unsigned = Type::integer(integer.rank, false);
    let value = convert(cx, value, unsigned);
    let [first, extent] = [first, last.wrapping_sub(first)].map(|bound| {
        Number::Integer(cx.types.wrap(bound, unsigned)).expression(cx, unsigned, span)
    });
    let distance = cx.body.expression(
        ExpressionKind::Binary(BinaryOperator::Subtract, value, first),
        unsigned,
        span,
    );
    let condition = cx.body.expression(
        ExpressionKind::Compare(Comparison::LessOrEqual, distance, extent),
        Type::INT,
        span,
    );
    let then = cx.body.statement(StatementKind::Goto(label), span);
    cx.body.statement(StatementKind::If { condition, then, otherwise: None }, span)
}
