//! Snapshots of `--emit`: each stage on the programs in `tests/stages`, and each optional pass on
//! its own program in `tests/passes`. A snapshot lies beside its program.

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
