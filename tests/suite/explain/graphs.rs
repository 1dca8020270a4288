//! `--emit=cfg-dot` and `--emit=interference-dot`.

use crate::support::{Execute, Scratch, installed, project_path};

const GCD: &str = "int gcd(int a, int b) {
    while (b) {
        int rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}
";

fn graph(source: &str, flags: &str) -> String {
    Scratch::new().minicc_with(flags).arg("-").outcome_on(source.as_bytes()).text()
}

#[test]
fn control_flow() {
    insta::assert_snapshot!(graph(GCD, "-O0 --emit=cfg-dot"));
}

#[test]
fn interference_of_each_round() {
    insta::assert_snapshot!(graph(GCD, "-O0 --emit=interference-dot --registers=3"));
}

#[test]
fn graphviz_draws_both_without_complaint() {
    let Some(dot) = installed(&["dot"]) else { return };
    let scratch = Scratch::new();
    scratch.write(
        "odd.c",
        "int é; int node(int graph) { int edge = graph & é; return edge < 3 ? 1 : graph; }",
    );
    for source in [scratch.path("odd.c"), project_path("examples/spill.c")] {
        for (stage, word) in
            [("cfg-dot", "return"), ("interference-dot", "%rax"), ("exercise-dot", "%rax")]
        {
            let flags = format!("--emit={stage} --registers=6");
            let graphs = scratch.minicc_with(&flags).arg(&source).succeed();
            let drawn = scratch.command(dot).arg("-Tsvg").outcome_on(&graphs.stdout);
            assert!(drawn.succeeded() && drawn.stderr.is_empty(), "{stage}: {drawn}");
            let picture = drawn.text();
            assert!(picture.contains(word) && picture.matches("<svg").count() == 1, "{picture}");
        }
    }
}
