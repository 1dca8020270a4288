//! Loops: what drives one is chosen apart from the statement that spells it.

use super::branch::Body;
use super::context::{Context, Variable};
use super::effect::store_anywhere;
use super::expression::{condition, value_in};
use super::integer::{Int, Range, Scalar};
use super::object::Definitions;
use super::place::{find_any, pointer, pointer_type};
use super::types::{Pointer, Type};
use crate::random::code::{Code, code};

/// Roughly the instructions in one round of a small loop.
const ROUND_COST: usize = 50;

/// What makes a loop go on and stop.
struct Control {
    definitions: Definitions,
    test: Code,
    /// Expressions to evaluate after each round.
    steps: Vec<Code>,
    /// What the body may rely on.
    inside: Vec<Variable>,
    /// What holds once the loop has ended.
    after: Option<Variable>,
    rounds: usize,
    /// Whether a first round is safe without the test.
    may_skip_test: bool,
}

impl Control {
    fn new(rounds: usize) -> Self {
        Self {
            definitions: Definitions::default(),
            test: Code::empty(),
            steps: Vec::new(),
            inside: Vec::new(),
            after: None,
            rounds,
            may_skip_test: false,
        }
    }

    /// Defines a variable that has the type `ty` whenever the body runs.
    fn variable(&mut self, cx: &mut Context, ty: Type, initial: &Code) -> String {
        let name = cx.fresh_name("i");
        self.definitions.add(cx, &name, &ty, initial);
        self.inside.push(Variable::fixed(&name, ty));
        name
    }

    fn counter(&mut self, cx: &mut Context, int: Int, range: Range, initial: &Code) -> String {
        self.variable(cx, Type::Scalar(Scalar { int, range }), initial)
    }
}

pub fn any_loop(cx: &mut Context, body: Body) -> Option<Code> {
    type Kind = fn(&mut Context, usize) -> Option<Control>;
    let most = cx.dice.pick(&[2, 3, 4, 4, 6, 7, 8, 8, 12, 16, 33]).min(cx.affordable(ROUND_COST));
    let (in_c, memory) = (usize::from(!cx.mini), cx.frame.style.memory);
    let kinds: [(usize, Kind); 6] = [
        (55, counted),
        (8 * in_c, countdown),
        (4 * in_c, wrapping),
        (12, draining),
        (memory / 2 * in_c, array_walk),
        (memory / 2, list_walk),
    ];
    let mut control = cx.dice.weighted(&kinds)(cx, Some(most).filter(|&most| most > 1)?)?;
    let statement = cx.scoped(|cx| spell(cx, &mut control, body));
    let last = control.after.filter(|_| cx.dice.chance(40));
    let sequel = last.and_then(|counter| store_anywhere(cx, counter.value()?));
    Some(control.definitions.around(&code!("{}{}", statement, sequel.unwrap_or(Code::empty()))))
}

fn spell(cx: &mut Context, control: &mut Control, body: Body) -> Code {
    let enter_midway = condition(cx, 0).code;
    cx.frame.repeats *= control.rounds;
    cx.spend(4);
    cx.variables.append(&mut control.inside);
    let mut test = control.test.clone();
    if cx.dice.chance(12) {
        test = code!("{}{}", test, code!(" && {}", condition(cx, 0).code).optional());
    }
    let step = Code::list(control.steps.clone());
    let steps: Code = control.steps.iter().map(|step| code!("{};\n", step)).collect();

    let shape =
        if cx.mini { 0 } else { cx.dice.roll(0, if control.may_skip_test { 9 } else { 6 }) };
    if !cx.mini && shape != 1 {
        cx.frame.exits.can_break = true;
        // Elsewhere `continue` would skip the step.
        cx.frame.exits.can_continue = (2..=8).contains(&shape);
    }
    let (first, label) = (body(cx, 4), cx.fresh_name("again"));
    match shape {
        0 => code!("while ({}) {\n{}{}}\n", test, first, steps),
        1 => code!("{}: if ({}) {\n{}{}goto {};\n}\n", label, test, first, steps, label),
        2..=6 => code!("for (; {}; {}) {}", test, step, first),
        7 | 8 => code!("do {}while ({}, {});\n", first, step, test),
        _ => {
            let entry = code!("if ({}) goto {};\n", enter_midway, label).optional();
            let second = code!("{}: {}", label, body(cx, 2));
            code!("{}while ({}) {\n{}{}{}}\n", entry, test, first, second, steps)
        }
    }
}

/// A counter of any type that goes up or down by a constant, anywhere in its type's range.
fn counted(cx: &mut Context, rounds: usize) -> Option<Control> {
    let (int, stride) = (cx.any_int(), cx.dice.pick(&[1, 1, 1, 1, 1, 2, 3, 4]));
    let (upward, length) = (cx.dice.chance(70), (rounds as i128 - 1) * stride);
    // The last step leaves the body's range, but not the type's.
    let (below, above) = if upward { (0, stride) } else { (stride, 0) };
    let lows = Range::new(int.range().low + below, int.range().high - length - above);
    let low = match cx.dice.roll(0, 9) {
        0..=6 => lows.nearest(cx.dice.pick(&[0, 0, 0, 1])),
        7 => cx.dice.pick(&[lows.low, lows.high]),
        _ => cx.dice.number(lows),
    };
    let range = Range::new(low, low + length);
    let reach = Range::new(range.low - below, range.high + above);
    let (first, last, beyond, direction) =
        if upward { (low, range.high, reach.high, 1) } else { (range.high, low, reach.low, -1) };

    let exact = cx.dice.chance(80);
    let start = if exact { cx.constant(first) } else { value_in(cx, range) };
    let (order, furthest) = match (cx.dice.roll(0, 5), upward) {
        (0, _) if exact => ("!=", beyond),
        (0..=3, _) => (if upward { "<" } else { ">" }, last + direction),
        _ => (if upward { "<=" } else { ">=" }, last),
    };
    let mut bound = if order == "!=" || cx.dice.chance(50) {
        cx.constant(furthest)
    } else {
        value_in(cx, range.union(Range::new(furthest, furthest)))
    };
    if reach.low < 0 && !bound.int.signed {
        bound = bound.cast(int);
    }

    let mut control = Control::new(rounds);
    let name = control.counter(cx, int, range, &start.code);
    let mut limit = bound.code;
    if cx.dice.chance(40) {
        let copy = cx.fresh_name("n");
        control.definitions.add(cx, &copy, &Type::Scalar(Scalar::full(bound.int)), &limit);
        limit = copy.into();
    }
    control.test = code!("{} {} {}", name, order, limit);
    control.steps.push(advance(cx, &name, direction * stride));
    control.after = Some(Variable::fixed(&name, Type::Scalar(Scalar { int, range: reach })));
    control.may_skip_test = true;
    Some(control)
}

fn advance(cx: &Context, name: &str, amount: i128) -> Code {
    let (sign, size) = (if amount < 0 { "-" } else { "+" }, amount.unsigned_abs() as usize);
    match size {
        _ if cx.mini => code!("{} = {} {} {}", name, name, sign, size),
        1 => code!("{}{}{}", name, sign, sign),
        _ => code!("{} {}= {}", name, sign, size),
    }
}

/// `while (n--)`.
fn countdown(cx: &mut Context, rounds: usize) -> Option<Control> {
    let (int, start) = (cx.any_int(), value_in(cx, Range::below(rounds + 1)));
    let mut control = Control::new(rounds);
    let name = control.counter(cx, int, Range::below(rounds), &start.code);
    control.test = code!(cx.dice.pick(&["{}--", "{}-- > 0"]), name);
    Some(control)
}

/// A counter that passes its type's greatest value on the way to its bound.
fn wrapping(cx: &mut Context, rounds: usize) -> Option<Control> {
    let int = Some(cx.any_int()).filter(|int| !int.signed || int.bits < 32)?;
    let before = cx.dice.roll(1, rounds) as i128;
    let start = cx.constant(int.range().high + 1 - before);
    let end = cx.constant(int.range().low + rounds as i128 - before);
    let mut control = Control::new(rounds);
    let name = control.counter(cx, int, int.range(), &start.code);
    control.test = code!("{} != {}", name, end.code);
    control.steps.push(code!("{}++", name));
    control.may_skip_test = true;
    Some(control)
}

/// Takes digits or bits off a number until none is left.
fn draining(cx: &mut Context, rounds: usize) -> Option<Control> {
    let int = cx.any_int();
    let base: usize = cx.dice.pick(&[2, 2, 3, 10, 16]);
    let limit = (base as i128).saturating_pow(rounds as u32) - 1;
    let range = int.range().clip(Range::new(1, limit));
    let start = value_in(cx, Range::new(0, range.high));
    let mut control = Control::new(rounds);
    let name = control.counter(cx, int, range, &start.code);
    control.test = code!(cx.dice.pick(&["{}", "{} > 0", "{} != 0"]), name);
    control.steps.push(match base {
        2 if !cx.mini => code!("{} &= {} - 1", name, name),
        16 if !cx.mini => code!("{} >>= 4", name),
        _ => code!("{} = {} / {}", name, name, base),
    });
    Some(control)
}

/// A pointer that runs along an array, and may copy into it from one that overlaps.
fn array_walk(cx: &mut Context, most: usize) -> Option<Control> {
    let whole = Some(pointer_type(cx)).filter(|ty| (2..=2 * most).contains(&ty.span))?;
    let window = Pointer { span: cx.dice.roll(1, 2), ..whole.clone() };
    let rounds = whole.span - window.span + 1;
    let [start, source] = [(); 2].map(|()| pointer(cx, &whole, cx.variables.len()));

    let mut control = Control::new(rounds);
    let ty = Type::Pointer(window);
    let (name, end) = (control.variable(cx, ty.clone(), &start), cx.fresh_name("end"));
    control.definitions.add(cx, &end, &ty, &code!("{} + {}", name, rounds));
    control.test = code!("{} {} {}", name, cx.dice.pick(&["<", "!="]), end);
    let may_copy = !cx.frame.pure && whole.to.scalar().is_some() && cx.dice.chance(40);
    let step = if may_copy {
        code!("*{}++ = *{}++", name, control.variable(cx, ty, &source))
    } else {
        code!("{}++", name)
    };
    control.steps.push(step);
    control.may_skip_test = true;
    let range = Range::new(1, rounds as i128);
    let left = Type::Scalar(Scalar { int: Int::LONG, range });
    control.inside.push(Variable::fixed(&format!("({end} - {name})"), left));
    Some(control)
}

/// Follows links until a null one, or until a count runs out, for they may form a circle.
fn list_walk(cx: &mut Context, rounds: usize) -> Option<Control> {
    let is_link = |ty: &Type| ty.pointer().is_some_and(|pointer| pointer.nullable);
    let link = find_any(cx, |access| is_link(&access.ty))?.ty;
    let node = Pointer { nullable: false, ..link.pointer()?.clone() };
    let Type::Struct(record) = *node.to else { return None };
    let member = cx.records[record].iter().find(|member| is_link(&member.ty))?.name.clone();
    let start = pointer(cx, link.pointer()?, cx.variables.len());

    let mut control = Control::new(rounds);
    let name = control.variable(cx, Type::Pointer(node), &start);
    let count = control.counter(cx, cx.int(), Range::below(rounds), &"0".into());
    control.test = code!("{} && {} < {}", name, count, rounds);
    control.steps = vec![code!("{} = {}->{}", name, name, member), advance(cx, &count, 1)];
    Some(control)
}
