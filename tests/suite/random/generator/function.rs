//! Functions: plain ones, recursive ones, and `main`.

use super::arithmetic::{fit, storable};
use super::block::statement;
use super::branch::return_statement;
use super::context::{Context, Frame, Function, Role, Style, Variable};
use super::effect::{call_statement, pointer_assignment};
use super::expression::{arguments, digest, expression, value};
use super::integer::{Int, Range, Scalar};
use super::number::number_type;
use super::object::{Definitions, assignable_role, dump, observe, scalar_type};
use super::place::{new_node, pointer_type};
use super::types::{Pointer, Type};
use super::value::Value;
use super::variadic::{fetch_unnamed, make_variadic};
use crate::random::code::{Code, code};

/// Roughly the most instructions that one call from `main` may run.
const FUNCTION_BUDGET: usize = 12_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Recursion {
    Tail,
    /// A tail call by way of a second function.
    Mutual,
    /// `return e + f(n - 1)` and its like.
    Accumulating,
    /// `return f(n - 1) + f(n - 2)`.
    Double,
    /// More statements follow the call.
    General,
}

fn any_style(cx: &mut Context, pure: bool) -> Style {
    Style {
        memory: cx.dice.pick(&[0, 15, 30, 50, 70]),
        calls: cx.dice.pick(&[0, 10, 30]),
        loops: cx.dice.pick(&[0, 30, 50, 80, 120]),
        branches: cx.dice.pick(&[0, 25, 60]),
        output: if pure { 0 } else { cx.dice.pick(&[0, 4, 12]) },
        numbers: if cx.numbers.is_empty() { 0 } else { cx.dice.pick(&[0, 20, 50, 80]) },
        has_computed_gotos: cx.gnu && cx.dice.chance(30),
    }
}

/// The type of a new function; sometimes that of an older one, so that a pointer can choose.
fn signature(cx: &mut Context) -> Function {
    let name = cx.fresh_name("f");
    if cx.dice.chance(15) && !cx.functions.is_empty() {
        return Function { name, ..cx.dice.pick(&cx.functions) };
    }
    let count = cx.dice.pick(&[0, 1, 2, 2, 3, 3, 4, 5, 6, 7, 8, 11]);
    let parameter = |cx: &mut Context| match cx.dice.chance(30) {
        true => Type::Pointer(pointer_type(cx)),
        false => value_type(cx),
    };
    let parameters = (0..count).map(|_| parameter(cx)).collect();
    let pure = cx.dice.chance(35);
    let result = (pure || cx.mini || cx.dice.chance(80)).then(|| value_type(cx));
    let mut function = Function { name, parameters, named: None, result, pure, cost: 0 };
    make_variadic(cx, &mut function);
    function
}

/// An integer, another number or a record.
fn value_type(cx: &mut Context) -> Type {
    let other = match cx.dice.roll(0, 9) {
        0..=2 => number_type(cx).map(Type::Number),
        3 | 4 => cx
            .dice
            .pick_from(cx.homes.iter().map(|home| home.element.clone()).filter(Type::is_record)),
        _ => None,
    };
    other.unwrap_or_else(|| Type::Scalar(scalar_type(cx)))
}

/// Starts on a function's body, and returns its heading.
fn enter(cx: &mut Context, function: &Function, budget: usize) -> String {
    cx.frame = Frame {
        style: any_style(cx, function.pure),
        pure: function.pure,
        result: function.result.clone(),
        may_return_early: true,
        statements_left: cx.dice.pick(&[1, 5, 10, 16, 24, 32]),
        repeats: 1,
        cost: 10,
        budget,
        ..Frame::default()
    };
    for ty in &function.parameters {
        let (name, role) = (cx.fresh_name("p"), assignable_role(cx));
        cx.variables.push(Variable { name, ty: ty.clone(), role });
    }
    heading(cx, function, &function.name)
}

fn heading(cx: &Context, function: &Function, name: &str) -> String {
    let parameters = &cx.locals()[..function.named.unwrap_or(function.parameters.len())];
    let mut list: Vec<_> = parameters.iter().map(|p| p.ty.declare(&p.name)).collect();
    list.extend(function.named.map(|_| "...".to_owned()));
    let list = if list.is_empty() && !cx.mini { "void".to_owned() } else { list.join(", ") };
    format!("{} {name}({list})", function.result.as_ref().map_or("void".to_owned(), Type::name))
}

/// The variables and the statements of a body, all but its `return`.
fn body(cx: &mut Context, definitions: &mut Definitions) -> Code {
    let count = cx.dice.pick(&[1, 2, 3, 4, 6, 9, 18]).min(2 * cx.frame.statements_left);
    (0..count).for_each(|_| definitions.add_random(cx));
    let mut statements = Vec::new();
    while cx.frame.statements_left > 0 {
        statements.push(statement(cx));
    }
    let returns_digest = matches!(cx.frame.result, Some(Type::Scalar(_)));
    if !cx.frame.pure && (!returns_digest || cx.dice.chance(60)) {
        let total = digest(cx, cx.globals);
        statements.push(observe(cx, &total.code));
        let others = cx.locals().iter().filter(|local| local.ty.scalar().is_none());
        let (mut shown, aggregates): (Vec<_>, _) =
            others.cloned().partition(|local| matches!(local.ty, Type::Number(_)));
        shown.extend(cx.dice.pick_from(aggregates));
        statements.extend(shown.iter().map(|local| dump(cx, local)));
    }
    statements.into_iter().collect()
}

/// Writes a function, which later ones may call.
pub fn function(cx: &mut Context) -> Code {
    let mut function = signature(cx);
    let linkage = if cx.mini { "" } else { cx.dice.pick(&["", "static ", "static "]) };
    let code = cx.scoped(|cx| {
        if function.integer_result().is_some() && function.named.is_none() && cx.dice.chance(30) {
            return recursive(cx, &mut function, linkage);
        }
        let budget = cx.dice.pick(&[FUNCTION_BUDGET / 20, FUNCTION_BUDGET / 4, FUNCTION_BUDGET]);
        let (heading, mut definitions) = (enter(cx, &function, budget), Definitions::default());
        let fetches = function.named.map(|named| fetch_unnamed(cx.locals(), named));
        let (statements, total) = (body(cx, &mut definitions), digest(cx, cx.globals));
        let block = definitions.around(&code!("{}{}", statements, return_statement(cx, total)));
        function.cost = cx.frame.cost;
        let block = fetches.map_or(block.clone(), |fetches| code!("{\n{}{}}\n", fetches, block));
        code!("{}{} {}", linkage, heading, block)
    });
    let code = code.defining(&function.name);
    cx.functions.push(function);
    code
}

/// A function whose first parameter counts down to its base case.
fn recursive(cx: &mut Context, function: &mut Function, linkage: &str) -> Code {
    use Recursion::{Accumulating, Double, General, Mutual, Tail};
    let kinds = [Tail, Tail, Accumulating, Accumulating, Double, General, Mutual];
    let kind = cx.dice.pick(&kinds[..kinds.len() - usize::from(cx.mini)]);
    let depth = cx.dice.roll(3, if kind == Double { 5 } else { 8 });
    let calls = if kind == Double { 1 << depth } else { depth + 1 };
    let counter = Scalar { int: cx.any_int(), range: Range::below(depth + 1) };
    function.parameters.insert(0, Type::Scalar(counter));

    // Results combine in a type that wraps, or else start small enough that they cannot overflow.
    let combines = matches!(kind, Accumulating | Double);
    let wraps = !cx.mini && cx.dice.chance(50);
    let int = if cx.mini { Int::WIDE } else { cx.dice.pick(&[Int::SIGNED, Int::LONG]) };
    if combines {
        let small = Scalar { int, range: Range::around_zero(1000) };
        function.result =
            Some(Type::Scalar(if wraps { Scalar::full(int.to_unsigned()) } else { small }));
    }
    let heading = enter(cx, function, FUNCTION_BUDGET / calls);
    cx.frame.statements_left = cx.frame.statements_left.min(6);
    cx.variables[cx.globals].role = Role::Fixed;
    let base_case = value(cx);
    let base_case = return_statement(cx, base_case);

    let mut definitions = Definitions::default();
    let statements = body(cx, &mut definitions);
    let relay = format!("via_{}", function.name);
    let ending = recur(cx, function, kind, if kind == Mutual { &relay } else { &function.name });
    let (counter, least) = (&cx.locals()[0].name, if kind == Double { 2 } else { 1 });
    let rest = definitions.around(&code!("{}{}", statements, ending));
    let test = code!("if ({} < {}) {}", counter, least, base_case);
    let mut code = code!("{}{} {\n{}{}}\n", linkage, heading, test, rest);
    if kind == Mutual {
        let names = cx.locals()[..function.parameters.len()].iter().map(|p| code!("{}", p.name));
        let forward = code!("return {}({});\n", function.name, Code::list(names));
        let second = code!("static {} {\n{}}\n", self::heading(cx, function, &relay), forward);
        code = code!("{}{};\n{}{}", linkage, heading, second.defining(&relay), code);
    }

    function.cost = cx.frame.cost * calls;
    if combines && !wraps {
        let range = Range::around_zero(1000 * 3_i128.pow(depth as u32));
        function.result = Some(Type::Scalar(Scalar { int, range }));
    }
    code
}

/// The end of a recursive function, where it calls `name`. Each level at most triples a result.
fn recur(cx: &mut Context, function: &Function, kind: Recursion, name: &str) -> Code {
    let result = function.integer_result().unwrap();
    let call = |cx: &mut Context, less: usize| {
        let mut list = arguments(cx, &function.parameters[1..]);
        list.insert(0, code!("{} - {}", cx.locals()[0].name, less));
        code!("{}({})", name, Code::list(list))
    };
    let first = call(cx, 1);
    let operators: &[&str] =
        if result.is_full() { &["+", "-", "*", "^", "|"] } else { &["+", "-"] };
    let mut operator = cx.dice.pick(operators);
    let (saved, mut definitions) = (cx.fresh_name("r"), Definitions::default());
    definitions.add(cx, &saved, &Type::Scalar(result), &first);

    let plain = code!("return {};\n", cx.constant_in(result.range).code);
    let ending = match kind {
        Recursion::Tail | Recursion::Mutual => code!("return {};\n", first),
        Recursion::Double if function.pure => {
            code!("return {} {} {};\n", first, operator, call(cx, 2))
        }
        Recursion::Double => {
            definitions.around(&code!("return {} {} {};\n", saved, operator, call(cx, 2)))
        }
        Recursion::Accumulating => {
            // No call can change a variable whose address is never taken.
            let local = cx.pick_local(|local| local.role != Role::Addressable).unwrap();
            let term = if function.pure {
                expression(cx, 1)
            } else {
                cx.variables[local].value().unwrap()
            };
            let is_product = !result.is_full() && cx.dice.chance(30);
            operator = if is_product { "*" } else { operator };
            let term = fit(cx, term, if is_product { Range::around_zero(3) } else { result.range });
            let term = if cx.mini { term } else { term.cast(result.int) };
            let mut operands = [term.code, first];
            cx.dice.shuffle(&mut operands);
            code!("return {} {} {};\n", operands[0], operator, operands[1])
        }
        Recursion::General => cx.scoped(|cx| {
            cx.variables.push(Variable::fixed(&saved, Type::Scalar(result)));
            let (more, total): (Code, Value) = (statement(cx), digest(cx, cx.globals));
            definitions.around(&code!("{}return {};\n", more, storable(cx, total, result).code))
        }),
    };
    ending.or_simpler([plain])
}

/// Calls every function, and prints all that they may have changed.
pub fn main_function(cx: &mut Context) -> Code {
    let result = Some(Type::Scalar(Scalar { int: cx.int(), range: Range::below(100) }));
    let main = Function {
        name: "main".to_owned(),
        parameters: vec![],
        named: None,
        result,
        pure: false,
        cost: 0,
    };
    let heading = enter(cx, &main, 4 * FUNCTION_BUDGET);
    cx.frame.may_return_early = false;
    cx.frame.style =
        Style { memory: 40, calls: 60, loops: 40, branches: 10, output: 8, ..cx.frame.style };
    cx.frame.statements_left = 8;

    // No compiler may assume what putchar returns, so the program cannot be folded away.
    let mut definitions = Definitions::default();
    let mut define = |cx: &mut Context, prefix, ty: Type, initial: Code| {
        let name = cx.fresh_name(prefix);
        definitions.add(cx, &name, &ty, &initial);
        cx.variables.push(Variable { name, ty, role: Role::Plain });
    };
    for _ in 0..2 {
        let byte = Type::Scalar(Scalar { int: cx.int(), range: Range::below(256) });
        let initial = code!("putchar({})", cx.dice.roll(33, 126));
        define(cx, "unknown", byte, initial);
    }
    let nodes = if cx.mini { 2 * cx.records.len() } else { 0 };
    for record in (0..nodes).map(|node| node / 2) {
        let initial = new_node(cx, record);
        define(cx, "node", Type::Pointer(Pointer::new(Type::Struct(record), 1)), initial);
    }
    (0..4).for_each(|_| definitions.add_random(cx));

    let mut statements: Vec<_> = (0..2 * nodes).filter_map(|_| pointer_assignment(cx)).collect();
    for function in cx.functions.clone() {
        statements.push(call_statement(cx, &function));
        statements.push(statement(cx));
        statements.push(call_statement(cx, &function));
    }
    let shown = cx.variables.clone();
    statements.extend(shown.iter().map(|variable| dump(cx, variable)));
    let status = value(cx);
    statements.push(code!("return {};\n", fit(cx, status, Range::below(100)).code));
    code!("{} {}", heading, definitions.around(&statements.into_iter().collect()))
}
