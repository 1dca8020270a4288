//! Snapshots of `--emit`: each stage on the programs in `tests/stages`, and each optional pass on
//! its own program in `tests/passes`. A snapshot lies beside its program.

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use crate::support::{Execute, Scratch, assert_no_failures, c_files, failures, project_path};

const STAGES: [&str; 8] =
    ["select", "rtl", "ertl", "liveness", "interference", "coloring", "ltl", "asm"];

#[test]
fn each_stage() {
    let program = project_path("tests/stages/tour.c");
    for stage in STAGES {
        // Of six registers one survives a call, so one of the two values that cross it spills.
        let flags = format!("-O0 --registers=6 --emit={stage}");
        assert_dump(&format!("tour-{stage}"), &program, &flags);
    }
}

#[test]
fn each_stage_can_show_one_function() {
    let scratch = Scratch::new();
    scratch.write("prog.c", "int other(int x) { return x; } int second(int y) { return y + 1; }");
    let others = ["ast", "typed", "cfg-dot", "interference-dot", "exercise", "exercise-dot"];
    for stage in STAGES.into_iter().chain(others) {
        let text = scratch
            .minicc_with(&format!("--emit={stage} --function=second prog.c"))
            .succeed()
            .text();
        assert!(text.contains("second") && !text.contains("other"), "{stage}:\n{text}");
    }
    let outcome = scratch.minicc_with("--emit=ltl --function=secnod prog.c").outcome();
    assert!(!outcome.succeeded() && outcome.stderr.contains("did you mean `second`?"), "{outcome}");
}

#[test]
fn a_function_that_is_gone_is_accounted_for() {
    let scratch = Scratch::new();
    scratch.write(
        "prog.c",
        "int fact(int n) { if (n <= 1) return 1; return n * fact(n - 1); }
        int spare() { return 1; }
        int main() { return fact(5); }",
    );
    let dump =
        |flags| scratch.minicc_with(&format!("-std=mini-c --emit=ertl prog.c {flags}")).outcome();
    let inlined = "`fact` has been inlined or optimized away; `-O0` keeps it";
    let unused = "`spare` has been dropped, since nothing calls it";
    let (whole, alone) = (dump(""), dump("--function=fact"));
    assert!(whole.succeeded() && !alone.succeeded());
    assert_eq!(whole.stderr, format!("minicc: note: {inlined}\nminicc: note: {unused}\n"));
    assert_eq!(alone.stderr, format!("minicc: error: {inlined}\n"));
    let spares: String = (0..9).map(|n| format!("static void spare{n}() {{}}")).collect();
    let many = scratch.minicc_with("--emit=rtl -").outcome_on(spares.as_bytes());
    assert!(many.stderr.ends_with("note: 5 more functions are gone too\n"), "{many}");
    let kept = dump("--function=fact -O0");
    assert!(kept.text().starts_with("function fact\n") && kept.stderr.is_empty(), "{kept}");
}

#[test]
fn the_columns_of_liveness_are_straight() {
    let text = dump(&project_path("tests/stages/tour.c"), "-O0 --emit=liveness");
    for round in text.split("\n\n") {
        let columns = round.lines().filter_map(|line| line.find(" in {").zip(line.find(" out {")));
        assert_eq!(columns.collect::<HashSet<_>>().len(), 1, "{round}");
    }
}

#[test]
fn instruction_selection() {
    assert_dump("selection", &project_path("tests/stages/selection.c"), "-O0 --emit=select");
}

#[test]
fn sethi_ullman_order() {
    assert_dump("order", &project_path("tests/stages/order.c"), "-O0 --emit=rtl");
}

#[test]
fn each_pass() {
    for program in c_files("tests/passes") {
        let pass = pass_of(&program);
        let flags = own_flags(&program).unwrap_or_else(|| format!("--emit=rtl --after={pass}"));
        assert_dump(pass, &program, &flags);
    }
}

#[test]
fn each_optional_pass_has_a_program() {
    let list = Scratch::new().minicc_with("--list-passes").succeed().text();
    let mut passes: Vec<_> = list.lines().filter_map(|line| line.split(' ').next()).collect();
    let programs = c_files("tests/passes");
    let mut tested: Vec<_> = programs.iter().map(|program| pass_of(program)).collect();
    passes.sort_unstable();
    tested.sort_unstable();
    assert_eq!(tested, passes);
}

#[test]
fn turning_a_pass_off_changes_its_program() {
    assert_no_failures(&failures(&c_files("tests/passes"), |program| {
        let (pass, flags) = (pass_of(program), own_flags(program).unwrap_or_default());
        let asks_for_dump = |flag: &str| flag.starts_with("--emit") || flag.starts_with("--after");
        let flags: Vec<_> = flags.split(' ').filter(|flag| !asks_for_dump(flag)).collect();
        let assembly = |more: &str| dump(program, &format!("-o - {} {more}", flags.join(" ")));
        match assembly("") == assembly(&format!("-fno-{pass}")) {
            true => Err(format!("-fno-{pass} changes nothing in {}", program.display())),
            false => Ok(()),
        }
    }));
}

fn pass_of(program: &Path) -> &str {
    program.file_stem().unwrap().to_str().unwrap()
}

/// The text after `// flags: `.
fn own_flags(program: &Path) -> Option<String> {
    let source = fs::read_to_string(program).unwrap();
    source.lines().find_map(|line| Some(line.strip_prefix("// flags: ")?.to_owned()))
}

/// The programs of the stages are in the default dialect, and those of the passes in C11.
fn dump(program: &Path, flags: &str) -> String {
    let dialect = if program.parent().unwrap().ends_with("passes") { "-std=c11" } else { "" };
    let scratch = Scratch::new();
    scratch.write("prog.c", fs::read(program).unwrap());
    scratch.minicc_with(&format!("--verify {dialect} {flags} prog.c")).succeed().text()
}

fn assert_dump(name: &str, program: &Path, flags: &str) {
    let mut settings = insta::Settings::new();
    settings.set_snapshot_path(program.parent().unwrap());
    settings.set_prepend_module_to_snapshot(false);
    settings.bind(|| insta::assert_snapshot!(name, dump(program, flags), flags));
}
