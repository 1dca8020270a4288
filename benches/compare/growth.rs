//! How compile time grows on the shapes that make compilers quadratic.
//!
//! Each shape defines `f`, and works out `f(INPUT)` itself, so that the code is checked too.

use std::fs;
use std::process::Command;

use crate::measure::{Cost, least_cost, minicc, output_of, work_file};
use crate::programs::link_with_libc;
use crate::table::Table;

/// `f` gets this from putchar, so no compiler can know it.
const INPUT: i64 = b'*' as i64;
const PRIME: i64 = 8191;

/// The definitions at a given size, and the result.
type Shape = fn(i64) -> (String, i64);

const SHAPES: [(&str, Shape, i64); 9] = [
    ("one huge function", huge_function, 3000),
    ("many loops", many_loops, 1000),
    ("many live values", many_live_values, 500),
    ("else-if chain", else_if_chain, 1000),
    ("long sum", long_sum, 2000),
    ("chain of calls", chain_of_calls, 3000),
    ("switch", switch, 1000),
    ("interpreter", interpreter, 100),
    ("initializer", initializer, 100_000),
];

pub fn report(word: &str, runs: u32) {
    let headings = ["Shape", "Size", "CPU (ms)", "At ten times (ms)", "Ratio", "Peak (MiB)"];
    let table = Table::begin("Compile time at -O2, at a size and at ten times that", &headings);
    for (name, shape, size) in SHAPES.into_iter().filter(|shape| shape.0.contains(word)) {
        let [small, large] = [size, 10 * size].map(|size| compile(name, shape, size, runs));
        let (before, after) = (1e3 * small.cpu_seconds, 1e3 * large.cpu_seconds);
        let figures = [before, after, after / before, large.peak_mebibytes];
        let figures = figures.map(|figure| format!("{figure:.1}"));
        table.row(name, [size.to_string()].into_iter().chain(figures));
    }
}

fn compile(name: &str, shape: Shape, size: i64, runs: u32) -> Cost {
    let (definitions, result) = shape(size);
    let source = work_file(&format!("{}-{size}.c", name.replace(' ', "-")));
    let header = format!("int mix(int a, int b) {{ return (31 * a + b) % {PRIME}; }}\n");
    let main = format!("int main() {{ putchar(f(putchar({INPUT})) == {result} ? 'y' : 'n'); }}\n");
    fs::write(&source, [header, definitions, main].concat()).unwrap();

    let mut command = minicc();
    command.arg(&source);
    let cost = least_cost(&mut command, runs);
    let program = link_with_libc(&[source.with_extension("s")]);
    assert_eq!(output_of(&mut Command::new(program)), "*y", "{} is miscompiled", source.display());
    cost
}

fn mix(a: i64, b: i64) -> i64 {
    (31 * a + b) % PRIME
}

fn lines(numbers: impl Iterator<Item = i64>, line: impl Fn(i64) -> String) -> String {
    numbers.map(|number| line(number) + "\n").collect()
}

fn huge_function(size: i64) -> (String, i64) {
    let body = lines(0..size, |k| format!("if (x > y) x = mix(y, {k}); else y = mix(x, y + {k});"));
    let step = |(x, y), k| if x > y { (mix(y, k), y) } else { (x, mix(x, y + k)) };
    let (x, y) = (0..size).fold((INPUT, 7), step);
    (format!("int f(int x) {{\nint y = 7;\n{body}return x - y;\n}}\n"), x - y)
}

fn many_loops(size: i64) -> (String, i64) {
    let body = lines(0..size, |k| format!("for (int i = 0; i < x; i++) h = mix(h, i * {k});"));
    let result = (0..size).flat_map(|k| (0..INPUT).map(move |i| i * k)).fold(0, mix);
    (format!("int f(int x) {{\nint h = 0;\n{body}return h;\n}}\n"), result)
}

fn many_live_values(size: i64) -> (String, i64) {
    let definitions = lines(1..size, |k| format!("int v{k} = mix(v{}, {k});", k - 1));
    let uses = lines((0..size).rev(), |k| format!("h = mix(h, v{k});"));
    let mut values = vec![INPUT];
    (1..size).for_each(|k| values.push(mix(values[values.len() - 1], k)));
    let result = values.into_iter().rev().fold(0, mix);
    (format!("int f(int v0) {{\n{definitions}int h = 0;\n{uses}return h;\n}}\n"), result)
}

fn else_if_chain(size: i64) -> (String, i64) {
    let arms = lines((0..size).rev(), |k| format!("if (x == {k}) y = x * {k} - 3; else"));
    (format!("int f(int x) {{\nint y;\n{arms}y = 0;\nreturn y;\n}}\n"), INPUT * INPUT - 3)
}

fn long_sum(size: i64) -> (String, i64) {
    let terms = lines(0..size, |k| format!("+ ({k} - x) / {}", 3 + k % 17));
    let result = (0..size).map(|k| (k - INPUT) / (3 + k % 17)).sum();
    (format!("int f(int x) {{\nreturn 0\n{terms};\n}}\n"), result)
}

fn chain_of_calls(size: i64) -> (String, i64) {
    let link = |k| format!("static int f{k}(int x) {{ return mix(f{}(x), {k}); }}", k - 1);
    let (first, links) = ("static int f0(int x) { return x; }\n", lines(1..=size, link));
    let result = (1..=size).fold(INPUT, mix);
    (format!("{first}{links}int f(int x) {{ return f{size}(x); }}\n"), result)
}

/// Runs of dense cases with gaps between them, inside a loop.
fn switch(size: i64) -> (String, i64) {
    let label = |k| k + k / 100 * 1000;
    let cases = lines(0..size, |k| format!("case {}: h = mix(h, {k}); break;", label(k)));
    let body = format!("for (int i = 0; i < x * 100; i++) switch (i) {{\n{cases}}}\n");
    let result = (0..size).filter(|&k| label(k) < INPUT * 100).fold(0, mix);
    (format!("int f(int x) {{\nint h = 0;\n{body}return h;\n}}\n"), result)
}

/// Two dispatchers that jump into each other's loops, with more variables than registers. Each
/// variable becomes two huge nodes of the interference graph, with a move between them at each jump.
fn interpreter(size: i64) -> (String, i64) {
    const VARIABLES: i64 = 14;
    let variables = lines(0..VARIABLES, |k| format!("int v{k} = x + {k};"));
    let operations = lines(0..size, |k| {
        let own = k % VARIABLES;
        format!(
            "case {k}: for (i = 0; i < 2; i++) {{ h = mix(h, v{own}); if (h & 1) goto slow; \
             again{k}: ; }} v{own} = h; pc++; goto next;"
        )
    });
    let slow_paths = lines(0..size, |k| {
        let other = (k + 1) % VARIABLES;
        format!(
            "case {k}: h = mix(h, v{other} + {k}); if (h & 2) goto again{k}; \
             v{other} = h; pc++; if (h & 4) {{ i = 0; goto slow; }} goto next;"
        )
    });
    let definition = format!(
        "int f(int x) {{\nint h = 0, pc = 0, i = 0;\n{variables}\
         next: switch (pc) {{\n{operations}}}\nslow: switch (pc) {{\n{slow_paths}}}\nreturn h;\n}}\n"
    );

    let mut values: Vec<i64> = (INPUT..INPUT + VARIABLES).collect();
    let (mut h, mut is_slow) = (0, false);
    'operations: for k in 0..size {
        let [own, other] = [k, k + 1].map(|index| (index % VARIABLES) as usize);
        for _ in 0..2 {
            if !std::mem::take(&mut is_slow) {
                h = mix(h, values[own]);
                if h & 1 == 0 {
                    continue;
                }
            }
            h = mix(h, values[other] + k);
            if h & 2 == 0 {
                (values[other], is_slow) = (h, h & 4 != 0);
                continue 'operations;
            }
        }
        values[own] = h;
    }
    (definition, h)
}

fn initializer(size: i64) -> (String, i64) {
    let elements = lines(0..size, |k| format!("{},", mix(k, k * k)));
    let function = format!("int f(int x) {{ return table[x] + table[{size} - x]; }}\n");
    let result = [INPUT, size - INPUT].map(|k| mix(k, k * k)).iter().sum();
    (format!("int table[] = {{\n{elements}}};\n{function}"), result)
}
