//! The parser's limit on nesting, and the long flat code that it must not refuse.

use crate::support::{End, Execute, Outcome, Scratch};

/// An opening and a closing text that can be wrapped around `x` any number of times.
const EXPRESSIONS: [(&str, &str); 5] =
    [("(", ")"), ("!", ""), ("- ", ""), ("f(", ")"), ("1+(", ")")];
const STATEMENTS: [(&str, &str); 4] =
    [("{", "}"), ("if(x)", ""), ("while(x){", "}"), ("do ", "while(x);")];

fn compile(flags: &str, body: &str) -> Outcome {
    let scratch = Scratch::new();
    scratch.write("prog.c", format!("int f(int x) {{ {body} return x; }}"));
    scratch.minicc_with(&format!("{flags} prog.c")).outcome()
}

fn nested_bodies(depth: usize) -> impl Iterator<Item = String> {
    let nest = move |(open, close): (&str, &str), inside| {
        open.repeat(depth) + inside + &close.repeat(depth)
    };
    let expressions = EXPRESSIONS.into_iter().map(move |pair| nest(pair, "x") + ";");
    expressions.chain(STATEMENTS.into_iter().map(move |pair| nest(pair, "x;")))
}

#[track_caller]
fn assert_accepted(body: &str) {
    for flags in ["--emit=ast", "--emit=typed"] {
        let outcome = compile(flags, body);
        assert!(outcome.succeeded(), "{}...: {}", &body[..40], outcome.stderr);
    }
}

#[test]
fn deep_nesting_is_within_the_limit() {
    nested_bodies(4000).for_each(|body| assert_accepted(&body));
}

#[test]
fn deeper_nesting_is_refused_by_name() {
    for body in nested_bodies(50_000) {
        let outcome = compile("--parse-only", &body);
        assert_eq!(outcome.end, End::Status(1), "{}...", &body[..40]);
        assert_eq!(outcome.stderr.matches("error:").count(), 1, "{outcome}");
        assert!(outcome.stderr.contains("limit of 4096 levels"), "{outcome}");
    }
}

#[test]
fn an_error_at_the_end_of_a_long_statement_is_found_in_linear_time() {
    let body = format!("{}x = {};", "x + ".repeat(100_000), "(int){1} + ".repeat(100_000));
    let outcome = compile("--parse-only", &body);
    assert_eq!(outcome.end, End::Status(1));
    assert!(outcome.stderr.contains("expected an expression before `;`"), "{outcome}");
}

#[test]
fn long_flat_code_is_not_nesting() {
    let repeat = |each: fn(usize) -> String| (0..20_000).map(each).collect::<String>();
    assert_accepted(&(repeat(|n| format!("if (x == {n}) x = 1; else ")) + ";"));
    assert_accepted(&format!("switch (x) {{ {} x = 1; }}", repeat(|n| format!("case {n}: "))));
    assert_accepted(&format!("x = {} 0;", repeat(|n| format!("x == {n} ? 1 : "))));
    assert_accepted(&format!("x = x{};", " + x".repeat(50_000)));
    assert_accepted(&format!("x = x{};", " && x".repeat(50_000)));
}
