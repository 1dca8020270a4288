//! The two ways out must not drift: `as` makes of our text the object that we write ourselves.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use super::summary::summarize;
use super::uses::minicc_alone;
use crate::random::{generate, generate_loops};
use crate::support::{
    Dialect, Execute, Scratch, assert_no_failures, c_files, configurations, failures, project_path,
    setting,
};

/// The programs take these in turn.
const MODES: [&str; 7] = [
    "-O0",
    "-O2 -fPIC",
    "-O0 -g -ffunction-sections -fdata-sections -fcommon",
    "-O1 --registers=4 -fstack-protector-all",
    "-O0 -fPIC -fvisibility=hidden -fno-omit-frame-pointer",
    "-O2 -g -march=x86-64-v3",
    "-O0 --registers=5 -march=x86-64-v3",
];

const INTRINSICS: &str = "tests/golden/gnu17/sse_intrinsics.c";

#[test]
fn golden_and_benchmark_programs() {
    let golden = Dialect::ALL.map(|dialect| (format!("tests/golden/{}", dialect.name()), dialect));
    let benchmarks = [("mini", Dialect::MiniC), ("c", Dialect::C11), ("numeric", Dialect::C11)]
        .map(|(name, dialect)| (format!("benches/programs/{name}"), dialect));
    let programs = golden.into_iter().chain(benchmarks).flat_map(|(folder, dialect)| {
        c_files(&folder).into_iter().map(move |source| (source, dialect))
    });
    let programs = programs.filter(|(source, _)| !source.ends_with(INTRINSICS));
    let step = setting("STEP").unwrap_or(3);
    let cases: Vec<_> = programs.step_by(step).zip(MODES.into_iter().cycle()).collect();
    assert_no_failures(&failures(&cases, |((source, dialect), mode)| {
        let text = fs::read_to_string(source).unwrap();
        let flags = text.lines().find_map(|line| line.strip_prefix("// flags: "));
        compare(source, &format!("{} {mode} {}", dialect.flag(), flags.unwrap_or_default()))
    }));
}

/// The macros take out the few intrinsics that are inline assembly.
#[test]
fn every_vector_instruction() {
    let flags = r#"-std=gnu17 -O0 -march=x86-64-v2 -D__asm__(...)= -D__volatile__(...)=("")"#;
    compare(&project_path(INTRINSICS), flags).unwrap_or_else(|what| panic!("{what}"));
}

#[test]
fn random_programs() {
    let cases: Vec<_> = (0..).zip(MODES).collect();
    assert_no_failures(&failures(&cases, |&(seed, mode)| {
        let scratch = Scratch::new();
        let source =
            if seed == 5 { generate_loops(seed) } else { generate(Dialect::Gnu17, seed).source() };
        scratch.write("prog.c", source);
        compare(&scratch.path("prog.c"), &format!("-std=gnu17 -DNATIVE {mode}"))
    }));
}

#[test]
fn every_kind_of_symbol_and_section_in_every_mode() {
    let source = project_path("tests/objects/symbols.c");
    minicc_alone(&Scratch::new(), "-std=gnu17 -c").arg(&source).succeed();
    assert_no_failures(&failures(&MODES, |mode| compare(&source, &format!("-std=gnu17 {mode}"))));
}

#[test]
#[ignore = "needs a folder of files: see docs/testing.md"]
fn a_folder() {
    let sources = c_files(&setting::<String>("FOLDER").expect("$FOLDER names the C files"));
    for flags in configurations("--cc -O2 -g -fPIC", 0) {
        assert_no_failures(&failures(&sources, |source| compare(source, &flags)));
    }
}

fn compare(source: &Path, flags: &str) -> Result<(), String> {
    let scratch = Scratch::new();
    let complain = |what| format!("{} {flags}: {what}", source.display());
    let outcome = minicc_alone(&scratch, &format!("-w {flags} -c -o ours.o")).arg(source).outcome();
    if !outcome.succeeded() {
        // With inline assembly there is only one way out.
        let has_assembly = fs::read_to_string(source).unwrap().contains("asm");
        let is_excused = has_assembly && outcome.stderr.contains("gcc");
        return is_excused.then_some(()).ok_or(complain(outcome.to_string()));
    }
    let text = scratch.minicc_with(&format!("-w {flags} -S -o -")).arg(source).succeed().text();
    let listing = scratch.command("objdump").args(["-d", "--insn-width=16", "ours.o"]).succeed();
    scratch.write("theirs.s", pin_jumps(&text, &listing.text()).map_err(complain)?);
    scratch.command("as").args(["theirs.s", "-o", "theirs.o"]).succeed();
    let [ours, theirs] =
        ["ours.o", "theirs.o"].map(|name| summarize(&fs::read(scratch.path(name)).unwrap()));
    ours.difference(&theirs).map_or(Ok(()), |what| Err(complain(what)))
}

/// A jump at the limit of the short form may rightly get either size, depending on the order in
/// which an assembler tries them, and we never shorten a tail call. So `as` is told which we made
/// long. Those within a function must still be far.
fn pin_jumps(text: &str, listing: &str) -> Result<String, String> {
    let mut jumps = direct_jumps(listing);
    let (mut pinned, mut section) = (String::new(), ".text");
    for line in text.lines() {
        if let Some(rest) =
            line.strip_prefix("\t.section ").or((line == "\t.text").then_some(".text"))
        {
            section = rest.split(',').next().unwrap();
        } else if line.starts_with("\tj") && !line.contains('*') {
            let jump = jumps.get_mut(section).and_then(Vec::pop).ok_or("a jump is missing")?;
            if jump.is_some_and(|distance| distance.abs() < 64 && line.contains(".L")) {
                return Err(format!("`{line}` is long, but goes only {jump:?} bytes"));
            }
            pinned += if jump.is_some() { "\t{disp32}" } else { "" };
        }
        pinned.extend([line, "\n"]);
    }
    Ok(pinned)
}

/// For each section, from last to first: the distance of a long jump, or `None` for a short one.
fn direct_jumps(listing: &str) -> HashMap<&str, Vec<Option<i32>>> {
    let jump = |line: &str| {
        let [_, bytes, name] = line.split('\t').collect::<Vec<_>>()[..] else { return None };
        let bytes = bytes.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap());
        (name.starts_with('j') && !name.contains('*'))
            .then(|| bytes.collect::<Vec<_>>().last_chunk().map(|&four| i32::from_le_bytes(four)))
    };
    let sections =
        listing.split("Disassembly of section ").filter_map(|part| part.split_once(":\n"));
    sections.map(|(name, code)| (name, code.lines().rev().filter_map(jump).collect())).collect()
}
