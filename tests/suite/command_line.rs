//! What the flags make, and the exit statuses.

use std::fs;

use crate::support::{End, Execute, Outcome, Scratch};

const HELLO: &str = "int main() { putchar('h'); putchar('i'); return 0; }\n";

fn with_hello() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("prog.c", HELLO);
    scratch
}

#[track_caller]
fn assert_fails(outcome: &Outcome, status: i32, message: &str) {
    assert!(outcome.end == End::Status(status) && outcome.stderr.contains(message), "{outcome}");
}

/// What kind of file this is, by its first bytes.
fn kind(scratch: &Scratch, name: &str) -> &'static str {
    match fs::read(scratch.path(name)).unwrap()[..] {
        [0x7f, b'E', b'L', b'F', ref header @ ..] if header[12] == 1 => "object",
        [0x7f, b'E', b'L', b'F', ..] => "executable",
        _ => "text",
    }
}

#[test]
fn the_name_or_a_flag_decides_what_is_made() {
    let cases = [
        ("src/prog.c", "src/prog.s", "text"),
        ("src/prog.c -S", "src/prog.s", "text"),
        ("src/prog.c -c", "prog.o", "object"),
        ("src/prog.c -o a.s", "a.s", "text"),
        ("src/prog.c -o a.asm", "a.asm", "text"),
        ("src/prog.c -oa.o", "a.o", "object"),
        ("src/prog.c -o a.exe", "a.exe", "executable"),
        ("src/prog.c -S -o a.o", "a.o", "text"),
        ("src/prog.c -c -o a.s", "a.s", "object"),
        ("src/prog.c --emit=rtl -o a", "a", "text"),
    ];
    for (line, name, expected) in cases {
        let scratch = Scratch::new();
        scratch.write("src/prog.c", HELLO);
        let outcome = scratch.minicc_with(line).succeed();
        assert_eq!((outcome.text(), outcome.stderr), Default::default(), "{line}");
        assert_eq!(kind(&scratch, name), expected, "{line}");
    }
}

#[test]
fn each_product_is_an_input_to_the_next() {
    let scratch = with_hello();
    for line in ["prog.c -o prog.asm", "-c prog.asm", "prog.o"] {
        scratch.minicc_with(line).succeed();
    }
    assert_eq!(scratch.program("a.out").succeed().text(), "hi");
}

#[test]
fn a_dash_is_standard_input_or_output() {
    let scratch = with_hello();
    assert!(scratch.minicc_with("prog.c -o -").succeed().text().contains("main:"));
    assert!(scratch.minicc_with("-").outcome_on(HELLO.as_bytes()).text().contains("main:"));
    assert_fails(&scratch.minicc_with("-").outcome_on(b"int x = y;"), 1, "<stdin>:1:9: error:");
    assert_eq!(scratch.names(), ["prog.c"]);
}

#[test]
fn the_early_stops_write_nothing() {
    let scratch = with_hello();
    scratch.write("untyped.c", "int main() { return x; }");
    scratch.minicc_with("--parse-only untyped.c").succeed();
    assert_fails(
        &scratch.minicc_with("--type-only untyped.c").outcome(),
        1,
        "untyped.c:1:21: error:",
    );
    scratch.minicc_with("--type-only prog.c -o prog.s").succeed();
    assert_eq!(scratch.names(), ["prog.c", "untyped.c"]);
}

#[test]
fn run_passes_on_arguments_input_and_status() {
    let scratch = Scratch::new();
    let source = "#include <stdio.h>
        int main(int count, char **words) { puts(words[1]); putchar(getchar()); return count; }";
    scratch.write("prog.c", source);
    let mut command = scratch.minicc_with("--run prog.c -- -static two");
    let outcome = command.env("TMPDIR", scratch.path("")).outcome_on(b"x");
    assert_eq!((outcome.end, outcome.text()), (End::Status(3), "-static\nx".to_owned()));
    assert_eq!(scratch.names(), ["prog.c"]);
}

#[test]
fn one_run_reports_the_errors_of_every_source() {
    let scratch = with_hello();
    scratch.write("a.c", "int a() { return x; }");
    scratch.write("b.c", "int b() { return y; }");
    let outcome = scratch.minicc_with("-c a.c prog.c b.c").outcome();
    assert_fails(&outcome, 1, "a.c:1:18: error:");
    assert_fails(&outcome, 1, "b.c:1:18: error:");
    assert_eq!(scratch.names(), ["a.c", "b.c", "prog.c"]);
}

#[test]
fn any_other_failure_has_status_2() {
    let scratch = with_hello();
    scratch.write("part.c", "int absent(); int part() { return absent(); }");
    let cases = [
        ("-O2", "no input files"),
        ("absent.c", "cannot read `absent.c`: No such file"),
        (". -o a.s", "cannot read `.`: Is a directory"),
        ("prog.c -o", "`-o` needs a value"),
        ("prog.c -o absent/a.s", "cannot write `absent/a.s`: No such file"),
        ("prog.c -o .", "cannot write `.`"),
        ("prog.c -o /dev/full", "No space left"),
        ("prog.c part.c -o a.s", "`-o` names one file"),
        ("prog.c part.c --explain", "`--explain` takes one source file"),
        ("--run prog.c 12", "arguments for the program go after `--`"),
        ("--run prog.c absent.c", "cannot read `absent.c`"),
        ("prog.c -sttic", "did you mean `-static`?"),
        ("prog.c --emitt=rtl", "'--emit'"),
        ("prog.c -std=c++17", "invalid value 'c++17' for '-std"),
        ("prog.c --registers=2", "from 3"),
        ("prog.c --threads=0", "from 1"),
        ("prog.c --run --emit=rtl", "cannot be used with"),
        ("prog.c --emit=ltl --after=gvn", "`--after` needs `--emit=rtl`"),
        ("prog.c --emit=rtl --after=gvn -O0", "does not run"),
        ("prog.c -fno-ssa", "cannot be turned off"),
        ("prog.c -fshort-enums", "`-fshort-enums` is not supported"),
        ("prog.c -m32", "`-m32` is not supported"),
        ("part.c -o a", "`part.c` has no `main`"),
        ("prog.c part.c -o /dev/null", "undefined reference to `absent'"),
        ("prog.c part.c -o a", "undefined reference to `absent'"),
    ];
    for (line, message) in cases {
        assert_fails(&scratch.minicc_with(line).env("LC_ALL", "C").outcome(), 2, message);
    }
    assert_eq!(scratch.names(), ["part.c", "prog.c"]);
}

#[test]
fn only_assembling_and_linking_need_gcc() {
    let scratch = with_hello();
    scratch.minicc_with("prog.c").env("PATH", "").succeed();
    assert_fails(
        &scratch.minicc_with("prog.c -o prog").env("PATH", "").outcome(),
        2,
        "cannot run gcc",
    );
}

#[test]
fn a_distribution_s_flags_are_accepted() {
    let flags = "-g -O3 -Os -pipe -pedantic -W -Wall -Wextra -Wshadow -Werror=format-security \
        -fstack-protector-strong -ffile-prefix-map=/a=. -fno-common -march=native -pthread \
        -Wp,-D_FORTIFY_SOURCE=2 -Wa,--noexecstack -Wl,-z,relro -lm -L. -s";
    let outcome = with_hello().minicc_with(&format!("{flags} --run prog.c")).succeed();
    assert_eq!((outcome.text().as_str(), outcome.stderr.as_str()), ("hi", ""));
}

#[test]
fn the_preprocessor_obeys_its_flags_in_order() {
    let scratch = Scratch::new();
    scratch.write("prog.c", "#include <found.h>\nA B C FORCED FOUND\n");
    scratch.write("headers/found.h", "#define FOUND 5\n");
    scratch.write("forced.h", "#define FORCED 4\n");
    let line = "-E -P -DA -DB=2 -UB -UC -D C=3 -include forced.h -I headers prog.c";
    assert_eq!(scratch.minicc_with(line).succeed().text().trim(), "1 B 3 4 5");
}

#[test]
fn unset_variables_are_warned_of() {
    let scratch = Scratch::new();
    scratch.write("never.c", "int f() { int x; return x; }");
    scratch.write("maybe.c", "int f(int c) { int x; if (c) x = 1; return x; }");
    let messages = |line| scratch.minicc_with(line).succeed().stderr;
    insta::assert_snapshot!(messages("never.c maybe.c"));
    assert_eq!(messages("-O0 never.c maybe.c"), messages("never.c maybe.c"));
    assert!(messages("-std=c11 never.c").contains("[-Wuninitialized]"));
    assert_eq!(messages("-std=c11 -Wall maybe.c"), "");
    assert!(messages("-std=c11 -Wmaybe-uninitialized maybe.c").contains("warning"));
    assert_eq!(messages("-Wno-uninitialized never.c maybe.c"), "");
    assert_eq!(messages("-w -Werror never.c"), "");
    assert_fails(&scratch.minicc_with("-Werror never.c -o refused.s").outcome(), 1, "-Werror=");
    assert!(!scratch.path("refused.s").exists());
}

#[test]
fn colour_is_for_terminals_or_on_request() {
    let scratch = Scratch::new();
    scratch.write("bad.c", "int x = y;");
    let is_coloured = |line| {
        scratch.minicc_with(line).env_remove("CLICOLOR_FORCE").outcome().stderr.contains('\x1b')
    };
    assert!(!is_coloured("bad.c"));
    assert!(is_coloured("bad.c --color=always") && is_coloured("absent.c -fdiagnostics-color"));
}

#[test]
fn minicc_describes_itself() {
    let scratch = with_hello();
    let text = |line| scratch.minicc_with(line).env_remove("COLUMNS").succeed().text();
    insta::assert_snapshot!("help", text("--help --color=never"));
    assert_eq!(text("--version"), concat!("minicc ", env!("CARGO_PKG_VERSION"), "\n"));
    let manual = text("--print-man-page");
    assert!(manual.contains(r"\fB\-static\fR") && manual.contains(".SH EXAMPLES"));
    assert!(manual.contains(r"\fB\-O\fR\fI<LEVEL>"), "{manual}");
}

#[test]
fn completions_spell_flags_as_gcc_does() {
    let scratch = Scratch::new();
    scratch.minicc_with("--print-completions=bash -o completions").succeed();
    let script = r#"source completions; COMP_WORDS=(minicc "$@") COMP_CWORD=$#
        _minicc minicc "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}""#;
    // The words are split as bash splits them.
    for (words, offered) in [
        ("--emit er", "ertl"),
        ("--emit = er", "ertl"),
        ("-std = mini", "mini-c mini-c-ext"),
        ("-sh", "-shared"),
        ("-fno-gv", "-fno-gvn"),
        ("-Wno-unused-var", "-Wno-unused-variable"),
    ] {
        let mut bash = scratch.command("bash");
        bash.args(["-c", script, "bash"]).args(words.split(' '));
        assert_eq!(bash.succeed().text().trim_end(), offered, "{words}");
    }
}

#[test]
fn every_listed_pass_can_be_turned_off() {
    let scratch = with_hello();
    let list = scratch.minicc_with("--list-passes").succeed().text();
    let flags: Vec<_> =
        list.lines().map(|line| format!("-fno-{}", line.split(' ').next().unwrap())).collect();
    assert!(flags.contains(&"-fno-gvn".to_owned()));
    assert_eq!(scratch.minicc_with("--run prog.c").args(flags).succeed().text(), "hi");
}

#[test]
fn dumps_keep_the_order_of_the_source_on_any_number_of_threads() {
    let scratch = Scratch::new();
    // Each function calls the next, so a bottom-up pass meets them backwards.
    let function = |n| {
        format!("int f{n}_(int a) {{ {} return f{}_(a); }}\n", "a = a * a + 1;".repeat(20), n + 1)
    };
    let prototypes = (0..=300).rev().map(|n| format!("int f{n}_(int a);\n"));
    scratch.write("prog.c", prototypes.chain((0..300).map(function)).collect::<String>());
    for stage in ["select", "rtl", "ltl"] {
        let dump = |threads| {
            scratch
                .minicc_with(&format!("--emit={stage} --threads={threads} prog.c"))
                .succeed()
                .text()
        };
        // Far more than there are processors, and than could be started.
        let dump = [dump(1), dump(100_000)];
        assert!(dump[0] == dump[1], "{stage}");
        assert!((0..300).map(|n| dump[0].find(&format!("f{n}_")).unwrap()).is_sorted(), "{stage}");
    }
}

/// With a second thread the parser runs beside the preprocessor, and cannot tell it what is a type.
#[test]
fn a_file_is_read_alike_on_any_number_of_threads() {
    let cases = [
        ("int f(T) int T; { return T; } int g(x) T x; { return x; }", false),
        ("int f(T); extern __typeof(f((T) 1)) g; int h(void) { return g; }", true),
        ("int f(x, y) T x; char *y; { return x + *y; }", true),
        ("#warning once\nint f(void) { return 1 }\n#warning twice\nint g(void) { T; }", false),
        ("#error stop\nint f(void) { return g; }", false),
        ("int f(void) {", false),
    ];
    for (source, is_sound) in cases {
        let scratch = Scratch::new();
        scratch.write("prog.c", format!("#include <stdio.h>\ntypedef int T;\n{source}\n"));
        let [alone, beside] = [1, 2].map(|threads| {
            scratch.minicc_with(&format!("-std=gnu11 --threads={threads} prog.c -o -")).outcome()
        });
        assert_eq!(alone.succeeded(), is_sound, "{source}: {alone}");
        assert_eq!(alone.stderr, beside.stderr, "{source}");
        assert_eq!(alone.text(), beside.text(), "{source}");
    }
}

#[test]
fn time_passes_lists_the_passes_that_ran() {
    let scratch = with_hello();
    let table = |line| scratch.minicc_with(line).succeed().stderr;
    for pass in ["parse", "check", "select", "allocate", "emit", "total"] {
        assert!(table("--time-passes -O0 prog.c").contains(pass), "{pass}");
    }
    assert!(!table("--time-passes -O0 prog.c").contains("gvn"));
}
