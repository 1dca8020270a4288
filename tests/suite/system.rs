//! What the back end owes to the system: the convention for every kind of value, the linker's
//! view of symbols, thread-local storage, unwinding and stack guards. The sources are in
//! tests/system, and gcc compiles whichever of them minicc does not.

use std::fs;

use crate::support::{End, Execute, Scratch, project_path};

const LEVELS: [&str; 3] = ["-O0", "-O2", "--registers=3"];
const MODES: [&str; 3] = ["-pie", "-no-pie", "-static"];
const SIGABRT: i32 = 6;

fn sources() -> Scratch {
    let scratch = Scratch::new();
    for entry in fs::read_dir(project_path("tests/system")).unwrap() {
        let entry = entry.unwrap();
        fs::copy(entry.path(), scratch.path("").join(entry.file_name())).unwrap();
    }
    scratch
}

/// Compiles `NAME.c` to `NAME.s`.
#[track_caller]
fn compile(scratch: &Scratch, name: &str, flags: &str) {
    scratch.minicc_with(&format!("--verify -std=gnu17 -w -S {flags} {name}.c")).succeed();
}

/// Neither the assembler nor the linker may have anything to say.
#[track_caller]
fn gcc(scratch: &Scratch, arguments: &str) {
    let mut command = scratch.command("gcc");
    let outcome = command.args(["-O1", "-Wno-psabi"]).args(arguments.split_whitespace()).succeed();
    assert_eq!(outcome.stderr, "", "gcc {arguments}");
}

#[track_caller]
fn output_of(scratch: &Scratch, inputs: &str) -> String {
    gcc(scratch, &format!("{inputs} -pthread -o prog"));
    scratch.program("prog").env("LD_LIBRARY_PATH", ".").succeed().text()
}

#[test]
fn values_travel_both_ways() {
    let scratch = sources();
    let expected = scratch.read("values.out");
    gcc(&scratch, "-c values_caller.c values_callee.c");
    for level in LEVELS {
        compile(&scratch, "values_caller", level);
        compile(&scratch, "values_callee", level);
        assert_eq!(output_of(&scratch, "values_caller.s values_callee.o"), expected, "{level}");
        assert_eq!(output_of(&scratch, "values_caller.o values_callee.s"), expected, "{level}");
    }
}

/// In a program, the linker rewrites the sequences by which `-fPIC` finds thread-local objects.
#[test]
fn thread_local_objects_link_in_every_mode() {
    let scratch = sources();
    let expected = scratch.read("values.out");
    for code in ["", "-fPIC"] {
        compile(&scratch, "values_caller", code);
        compile(&scratch, "values_callee", code);
        for mode in MODES {
            let inputs = format!("{mode} values_caller.s values_callee.s");
            assert_eq!(output_of(&scratch, &inputs), expected, "{code} {mode}");
        }
    }
}

#[test]
fn a_library_has_thread_local_objects() {
    let scratch = sources();
    compile(&scratch, "values_caller", "");
    compile(&scratch, "values_callee", "-fPIC");
    gcc(&scratch, "-shared values_callee.s -o libvalues.so");
    for caller in ["values_caller.s", "-no-pie values_caller.c"] {
        let output = output_of(&scratch, &format!("{caller} -L. -lvalues"));
        assert_eq!(output, scratch.read("values.out"), "{caller}");
    }
    assert_eq!(output_of(&scratch, "plugin_host.c -ldl"), "212 212 12\n");
}

#[test]
fn symbols_are_placed_as_asked() {
    let scratch = sources();
    let expected = scratch.read("symbols.out");
    gcc(&scratch, "-c -fPIC symbols_other.c");
    for flags in ["-O0", "-O2 -g -ffunction-sections -fdata-sections", "-fPIC"] {
        compile(&scratch, "symbols", flags);
        for mode in MODES {
            let output = output_of(&scratch, &format!("{mode} symbols.s symbols_other.o"));
            assert_eq!(output, expected, "{flags} {mode}");
        }
    }
    compile(&scratch, "symbols_other", "-fPIC");
    gcc(&scratch, "-shared symbols.s symbols_other.s -o libwhole.so");
    assert_eq!(output_of(&scratch, "-L. -lwhole"), expected);
    let exports = scratch.command("nm").args(["-D", "libwhole.so"]).succeed().text();
    assert!(exports.contains("W kept") && !exports.contains("hidden_"), "{exports}");
}

#[test]
fn the_linker_drops_sections_that_nothing_uses() {
    let scratch = Scratch::new();
    let switch = |name| {
        let cases: String = (0..8).map(|n| format!("case {n}: {name}_data[{n}]++; ")).collect();
        format!(
            "int {name}_data[8] = {{1}}; void {name}_code(int n) {{ switch (n) {{ {cases} }} }}"
        )
    };
    let main = "int main(int n, char **v) { wanted_code(n); return wanted_data[7] - 1; }";
    scratch.write("prog.c", [&switch("wanted"), &switch("spare"), main].join("\n"));
    let spare_symbols = |flags| {
        compile(&scratch, "prog", flags);
        output_of(&scratch, "-Wl,--gc-sections prog.s");
        scratch.command("nm").arg("prog").succeed().text().matches("spare_").count()
    };
    assert_eq!(spare_symbols("-g"), 2);
    assert_eq!(spare_symbols("-g -ffunction-sections"), 1);
    assert_eq!(spare_symbols("-g -ffunction-sections -fdata-sections"), 0);
}

#[test]
fn every_frame_can_be_unwound() {
    let scratch = sources();
    gcc(&scratch, "-c frames_walker.c");
    let expected =
        "walk takes_aligned passes_aligned is_variadic is_large has_aligned allocates main ";
    for flags in ["-O0", "-O2", "-fno-omit-frame-pointer", "-fstack-protector-all"] {
        compile(&scratch, "frames", &format!("{flags} -fno-inline"));
        let names = output_of(&scratch, "-rdynamic frames.s frames_walker.o -ldl");
        assert_eq!(names.replace('\n', " "), expected, "{flags}");
    }
}

/// The functions in guards.s that read the secret, but for those that overrun.
fn guarded(scratch: &Scratch) -> String {
    let assembly = scratch.read("guards.s");
    let functions = assembly.split(".type").skip(1).filter(|text| text.contains("%fs:40"));
    let mut names: Vec<_> = functions.map(|text| text.split(',').next().unwrap().trim()).collect();
    names.retain(|name| name.starts_with("has_") || ["asks", "declines"].contains(name));
    names.join(" ")
}

#[test]
fn stack_protectors_choose_as_gcc_does() {
    let scratch = sources();
    let strong = "has_address has_short_text has_numbers has_text has_block asks";
    for (flag, expected) in [
        ("-fno-stack-protector", ""),
        ("-fstack-protector-explicit", "asks"),
        ("-fstack-protector", "has_text has_block asks"),
        ("-fstack-protector-strong", strong),
        ("-fstack-protector-all", &format!("has_nothing {strong}")),
    ] {
        gcc(&scratch, &format!("{flag} -S guards.c"));
        assert_eq!(guarded(&scratch), expected, "gcc {flag}");
        compile(&scratch, "guards", flag);
        assert_eq!(guarded(&scratch), expected, "{flag}");
        assert_eq!(output_of(&scratch, "guards.s"), "7\nafter\n");
    }
}

#[test]
fn an_overrun_stops_the_program() {
    let scratch = sources();
    for level in ["-O0", "-O2"] {
        compile(&scratch, "guards", &format!("{level} -fstack-protector"));
        gcc(&scratch, "guards.s -o prog");
        for (argument, printed) in [("return", "7\n"), ("tail", "")] {
            let outcome = scratch.program("prog").arg(argument).outcome();
            assert_eq!(outcome.end, End::Signal(SIGABRT), "{level} {argument}");
            assert_eq!(outcome.text(), printed, "{level} {argument}");
        }
    }
}

#[test]
fn the_red_zone_is_left_alone_on_request_and_under_assembly() {
    let scratch = Scratch::new();
    let uses_red_zone = |statement: &str, flags| {
        let source = format!("int f(int n) {{ volatile int kept = n; {statement}; return kept; }}");
        scratch.write("prog.c", source);
        compile(&scratch, "prog", flags);
        scratch.read("prog.s").contains("-4(%rsp)")
    };
    assert!(uses_red_zone("", ""));
    assert!(!uses_red_zone("", "-mno-red-zone"));
    assert!(!uses_red_zone(r#"asm("pushfq; popfq")"#, ""));
}

#[test]
fn assembly_may_destroy_the_frame_pointer() {
    let scratch = Scratch::new();
    let source = r#"int main(int count, char **arguments) {
        volatile char row[count];
        row[0] = 0;
        asm volatile("xorl %%ebp, %%ebp" ::: "rbp");
        return row[0];
    }"#;
    scratch.write("prog.c", source);
    compile(&scratch, "prog", "");
    assert_eq!(output_of(&scratch, "prog.s"), "");
}

#[test]
fn debugging_information_has_mapped_paths() {
    let scratch = Scratch::new();
    scratch.write("sources/prog.c", "int main(void) { return 0; }");
    let folder = fs::canonicalize(scratch.path("")).unwrap();
    let source = folder.join("sources/prog.c");
    let map = format!("-ffile-prefix-map={}=/mapped", folder.display());
    let assembly =
        scratch.minicc().args(["-g", &map, "-S", "-o", "-"]).arg(source).succeed().text();
    assert!(assembly.contains("\"/mapped/sources/prog.c\"") && assembly.contains("/mapped\\000"));
    assert!(!assembly.contains(folder.to_str().unwrap()), "{assembly}");
}
