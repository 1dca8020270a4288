//! `--emit=exercise`, `--emit=exercise-dot` and `--check-coloring`.

use crate::support::{End, Execute, Outcome, Scratch, project_path};

const SUM: &str = "int sum(int n) {
    int total = 0;
    while (n) { total = total + n; n = n - 1; }
    return total;
}
";

fn minicc(source: &str, flags: &str, answer: &str) -> Outcome {
    let scratch = Scratch::new();
    scratch.write("prog.c", source);
    scratch.write("answer.txt", answer);
    scratch.minicc_with(&format!("-O0 --registers=6 prog.c {flags}")).outcome()
}

fn check(source: &str, answer: &str) -> Outcome {
    minicc(source, "--check-coloring=answer.txt", answer)
}

#[test]
fn the_sheet_and_the_graph_give_no_colour_away() {
    let [sheet, graph] =
        ["--emit=exercise", "--emit=exercise-dot"].map(|flag| minicc(SUM, flag, "").text());
    insta::assert_snapshot!(sheet + &graph);
}

#[test]
fn a_valid_answer_is_scored() {
    let sheet = minicc(SUM, "--emit=exercise", "").text();
    let outcome = check(SUM, &sheet.replacen('?', "%rcx", 1).replacen('?', "rax", 1));
    assert_eq!(
        outcome.text(),
        "sum: the colouring is valid. It spills 0 of 2 values and coalesces 1 of 2 moves; \
         minicc spills 0 and coalesces 2.\n",
        "{outcome}"
    );
}

#[test]
fn each_mistake_is_named() {
    let answers = [
        "function sum\nn → %rax\ntotal → %rax",
        "function sum\nn -> r15\ntotl = spilled",
        "function sum\nn → ?\ntotal → %rax\ntotal → %rdx\nnonsense",
        "function product",
        "n → %rax",
        "",
    ];
    let calls = "int f(int kept) { putchar(10); return kept; }";
    let cases = answers.map(|answer| (SUM, answer)).into_iter();
    let cases = cases.chain([(calls, "function f\nkept → %rdx")]);
    let complaint = |(source, answer)| {
        let outcome = check(source, answer);
        assert_eq!((outcome.end, &*outcome.text()), (End::Status(1), ""), "{answer}");
        outcome.stderr
    };
    insta::assert_snapshot!(cases.map(complaint).collect::<Vec<_>>().join("\n"));
}

/// With spills, and with values of both classes.
#[test]
fn the_allocators_own_colouring_passes() {
    let source = std::fs::read_to_string(project_path("examples/spill.c")).unwrap();
    let source = source.replace("int sum = 0", "double sum = 0");
    let dump = minicc(&source, "--emit=coloring --function=mix", "").text();
    let results = dump.split("\n\n").take(2).map(|round| round.split_once("result\n").unwrap().1);
    let answer = format!("function mix\n{}", results.collect::<Vec<_>>().join("\n"));
    assert!(answer.contains("%xmm") && answer.contains("spilled"), "{answer}");
    let outcome = check(&source, &answer);
    assert!(outcome.text().starts_with("mix: the colouring is valid"), "{outcome}");
}
