//! Writes the loops: how each counts, what it stores, and what it gathers.

use fastrand::Rng;

use super::expression::{Expressions, TYPES, Type, pick};

/// In one program.
pub const LOOPS: usize = 25;

pub fn generate(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let (functions, calls): (String, String) =
        (0..LOOPS).map(|number| function(&mut random, number)).unzip();
    format!(
        "{}\n{functions}int main(void) {{\n    prepare();\n{calls}}}\n",
        include_str!("harness.h")
    )
}

/// The function, and the line that tries it.
fn function(random: &mut Rng, number: usize) -> (String, String) {
    let usual = pick(random, &TYPES);
    let types: [Type; 4] =
        std::array::from_fn(|_| if random.bool() { usual } else { pick(random, &TYPES) });
    let ([a, b, c, result], extra) = (types.map(|type_| type_.name), u8::from(random.u8(..4) == 0));
    let restrict = pick(random, &["", "", "restrict "]);
    let overlaps = u8::from(restrict.is_empty() && a == b);
    let counter = pick(random, &["int", "int", "long", "unsigned", "unsigned long"]);
    let (head, index) = pick(
        random,
        &[
            ("for (i = 0; i < n; i++)", "i"),
            ("for (i = 0; i < n; i++)", "i"),
            ("for (i = 0; i != n; i++)", "i"),
            ("for (i = n / 4; n > i; i++)", "i"),
            ("for (i = 1; i <= n; i++)", "i - 1"),
            ("for (i = n; i > 0; i--, a++, b++, c++)", "0"),
            ("for (void *end = a + n; a != end; a++, b++, c++)", "0"),
        ],
    );
    let mut expressions = Expressions {
        random,
        arrays: [types[0], types[1], types[2]],
        index,
        has_extra: extra == 1,
    };
    let body: String =
        (0..expressions.random.u8(1..=2)).map(|_| statement(&mut expressions, types[3])).collect();
    let returned = pick(random, &["r", "r", "r ^ i"][..if types[3].is_real { 2 } else { 3 }]);
    let text = format!(
        "__attribute__((noinline)) {result} loop{number}({a} *{restrict}a, {b} *{restrict}b, {c} *c, {counter} n, {c} s) {{\n    \
         {result} r = 3;\n    {counter} i = 0;\n    {head} {{\n{body}    }}\n    return {returned};\n}}\n\n"
    );
    (text, format!("    TRY(loop{number}, {a}, {b}, {c}, {result}, {extra}, {overlaps});\n"))
}

fn statement(expressions: &mut Expressions, result: Type) -> String {
    let (depth, index) = (expressions.random.u8(..3), expressions.index);
    let target = expressions.random.usize(..2);
    let (array, element) = (["a", "b"][target], expressions.arrays[target]);
    let statement = match expressions.random.u8(..12) {
        0 if !result.is_real => {
            let (value, operator) =
                (expressions.of_type(result, depth), pick(expressions.random, &["<", ">"]));
            format!("{{ {} v = {value}; if (v {operator} r) r = v; }}", result.name)
        }
        1..=3 if !result.is_real => {
            let (value, operator) = (
                expressions.integer(depth).text,
                pick(expressions.random, &["+", "+", "+", "-", "|", "^", "&"]),
            );
            let guard = if expressions.random.u8(..4) == 0 {
                format!("if ({}) ", expressions.test(0))
            } else {
                String::new()
            };
            let unsigned = if result.bits > 32 { "unsigned long" } else { "unsigned" };
            let (left, right) = pick(expressions.random, &[("r", "v"), ("r", "v"), ("v", "r")]);
            format!(
                "{{ {unsigned} v = {value}; {guard}r = ({unsigned}){left} {operator} {right}; }}"
            )
        }
        4 => format!("r = {};", expressions.of_type(result, depth)),
        5 => format!(
            "{array}[{index}] = {};",
            pick(expressions.random, &["0", "-1"][..if element.is_real { 1 } else { 2 }])
        ),
        _ => format!("{array}[{index}] = {};", expressions.of_type(element, depth)),
    };
    format!("        {statement}\n")
}
