//! The limits on files, includes and macros: past one the program is refused by its name, and
//! large honest input is within them.

use crate::support::{End, Execute, Scratch};

/// Runs under a limit of 2 GiB of address space.
#[track_caller]
fn assert_refused(scratch: &Scratch, limit: &str) {
    let minicc = scratch.minicc();
    let mut shell = scratch.command("sh");
    shell.args(["-c", "ulimit -v 2097152 && exec \"$0\" prog.c"]).arg(minicc.get_program());
    let outcome = shell.outcome();
    assert_eq!(outcome.end, End::Status(1), "{outcome}");
    assert!(outcome.stderr.contains(limit), "{outcome}");
    assert_eq!(outcome.stderr.matches("error:").count(), 1, "{outcome}");
}

fn with_source(source: impl AsRef<[u8]>) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("prog.c", source);
    scratch
}

fn nest(open: &str, inside: &str, close: &str, depth: usize) -> String {
    format!("{}{inside}{}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn an_endless_file() {
    let scratch = Scratch::new();
    std::os::unix::fs::symlink("/dev/zero", scratch.path("prog.c")).unwrap();
    assert_refused(&scratch, "file size limit of 128 MiB");
    assert_refused(&with_source("#include \"/dev/zero\""), "not a regular file");
}

#[test]
fn a_file_that_includes_itself() {
    let scratch = with_source("#include \"prog.c\"\n#include \"prog.c\"\n");
    assert_refused(&scratch, "include depth limit of 200");
}

#[test]
fn includes_that_double() {
    let scratch = with_source("#include \"0.h\"");
    for level in 0..60 {
        scratch.write(&format!("{level}.h"), format!("#include \"{}.h\"\n", level + 1).repeat(2));
    }
    scratch.write("60.h", "");
    assert_refused(&scratch, "limit of 100000 `#include`s");
    scratch.write("60.h", format!("/*{}*/", " ".repeat(1 << 20)));
    assert_refused(&scratch, "total size limit of 256 MiB");
}

#[test]
fn an_object_macro_that_doubles_sixty_times() {
    let levels = (1..=60).map(|level| format!("#define A{level} A{0} + A{0}\n", level - 1));
    let source = format!("#define A0 1\n{}int x = A60;", levels.collect::<String>());
    assert_refused(&with_source(source), "macro expansion limit");
}

#[test]
fn arguments_names_and_strings_that_double_sixty_times() {
    for body in ["x x", "x ## x", "#x #x"] {
        let calls = nest("D(", "a", ")", 60);
        let source = format!("#define TWICE(x) {body}\n#define D(x) TWICE(x)\nint x = {calls};");
        assert_refused(&with_source(source), "macro expansion limit");
    }
}

#[test]
fn half_a_million_levels_in_a_condition_or_an_argument() {
    for open in ["#if (", "#if !", "#if 1?", "#define f(x) x\n f("] {
        let (start, level) = open.rsplit_once(' ').unwrap();
        assert_refused(&with_source(format!("{start} {}", level.repeat(500_000))), "nesting limit");
    }
}

#[test]
fn deep_and_long_input_within_the_limits() {
    let source = [
        format!("#define f(x) x\n#if {}\n", nest("(", "1", ")", 1000)),
        format!("#if {}0 == 50000\n", "1 + ".repeat(50_000)),
        nest("#if 1\n", &nest("f(", "kept", ")", 1000), "\n#endif", 20_000),
        "\n#endif\n#endif\n".to_owned(),
    ];
    let scratch = with_source(source.concat());
    assert_eq!(scratch.minicc().args(["-E", "-P", "prog.c"]).succeed().text().trim(), "kept");
}

#[test]
fn a_million_lines_through_one_macro() {
    let elements = "1234567,\n".repeat(1_000_000);
    let scratch = with_source(format!("#define LIST(...) {{ __VA_ARGS__ }}\nLIST({elements})"));
    let text = scratch.minicc().args(["-E", "-P", "prog.c"]).succeed().text();
    assert_eq!(text.matches("1234567,").count(), 1_000_000);
}

#[test]
fn objects_beyond_the_reach_of_a_displacement() {
    let frame = "void use(char *, char *);\nvoid f(void) { char a[1 << 30], b[1]; use(a, b); }";
    assert_refused(&with_source(frame), "2:33: error: this function's objects pass the frame");
    let calls =
        "struct big { char bytes[400 << 20]; } f(void), g(struct big);\nvoid h(void) { g(f()); }";
    assert_refused(&with_source(calls), "2:18: error: this function's objects pass the frame");
    let data = "extern char elsewhere[1 << 30];\nchar a[1 << 30];\nchar b[1 << 30];";
    assert_refused(&with_source(data), "3:6: error: this file's variables pass the static data");
}
