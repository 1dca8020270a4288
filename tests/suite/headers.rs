//! The built-in headers, held against the system's.

use std::fmt::Write;
use std::fs;

use crate::support::{End, Execute, Scratch, project_path};

/// The name and the text of each header that a program may include.
fn headers() -> Vec<(String, String)> {
    let mut headers = Vec::new();
    for folder in ["", "sys/"] {
        for entry in fs::read_dir(project_path("runtime/include").join(folder)).unwrap() {
            let entry = entry.unwrap();
            if let Ok(text) = fs::read_to_string(entry.path()) {
                headers.push((format!("{folder}{}", entry.file_name().display()), text));
            }
        }
    }
    headers.sort();
    headers
}

fn include_all() -> String {
    headers().iter().map(|(name, _)| format!("#include <{name}>\n")).collect::<Vec<_>>().concat()
}

/// gcc refuses a prototype or a scalar typedef that disagrees with the one it has already read.
#[test]
fn declarations_agree_with_the_systems() {
    let mut source = format!("{}#define __int32 int\n", include_all());
    for (_, text) in headers() {
        let is_declaration = |line: &&str| {
            line.ends_with(';') && !line.starts_with([' ', '}']) && !line.contains('{')
        };
        for line in text.lines().filter(is_declaration) {
            writeln!(source, "{}", line.replace("struct __va_list_tag *", "va_list")).unwrap();
        }
    }
    assert!(source.contains("strtoumax"));
    let scratch = Scratch::new();
    scratch.write("all.c", source);
    // Without `__NO_CTYPE`, glibc defines `isalpha` and its kin as macros.
    let flags = ["-D_GNU_SOURCE", "-D__NO_CTYPE", "-fsyntax-only"];
    scratch.command("gcc").args(flags).arg("all.c").succeed();
}

const SHOW: &str = r#"
#define KIND(x) _Generic((x), int: "int", unsigned: "unsigned", long: "long", \
    unsigned long: "unsigned long", long long: "long long", default: "other")
#define NUMBER(x) printf("%s = (%s) %lld\n", #x, KIND(x), (long long)(x));
#define STRING(x) printf("%s = %s\n", #x, x);
#define TYPE(t) printf("%s: %zu %zu\n", #t, sizeof(t), _Alignof(t));
int main(void) {
    TYPE(struct tm) TYPE(struct timespec) TYPE(struct timeval) TYPE(fpos_t) TYPE(va_list)
    TYPE(max_align_t) NUMBER(offsetof(struct tm, tm_isdst)) NUMBER(offsetof(struct tm, tm_zone))
    NUMBER(UINT8_C(1)) NUMBER(UINT32_C(1)) NUMBER(INT64_C(1)) NUMBER(UINTMAX_C(1))
"#;

#[test]
fn constants_and_layouts_are_the_systems() {
    let mut source = include_all() + SHOW;
    for (_, text) in headers() {
        let defined =
            text.lines().filter_map(|line| line.strip_prefix("#define ")?.split(' ').next());
        for name in
            defined.filter(|name| name.starts_with(char::is_uppercase) && !name.contains('('))
        {
            let show = if name.starts_with("PRI") || name.starts_with("SCN") {
                "STRING"
            } else {
                "NUMBER"
            };
            writeln!(source, "{show}({name})").unwrap();
        }
    }
    let scratch = Scratch::new();
    scratch.write("all.c", source + "}");
    scratch.minicc().args(["-std=gnu11", "all.c", "-o", "ours"]).succeed();
    scratch.command("gcc").args(["-std=gnu11", "all.c", "-o", "theirs"]).succeed();
    let [ours, theirs] = ["ours", "theirs"].map(|name| scratch.program(name).succeed().text());
    assert!(theirs.contains("INT_MIN = (int) -2147483648"));
    ours.lines().zip(theirs.lines()).for_each(|(ours, theirs)| assert_eq!(ours, theirs));
    assert_eq!(ours.len(), theirs.len());
}

#[test]
fn each_header_compiles_alone_and_adds_no_code() {
    let scratch = Scratch::new();
    for dialect in ["-std=mini-c-ext", "-std=c11"] {
        let compile = |source: String| {
            scratch.write("prog.c", source);
            let outcome = scratch.minicc().args([dialect, "-O0", "prog.c", "-o", "-"]).succeed();
            (outcome.text(), outcome.stderr)
        };
        let empty = compile(String::new());
        for (name, _) in headers() {
            assert_eq!(compile(format!("#include <{name}>\n")), empty, "{dialect} {name}");
        }
    }
}

#[test]
fn a_strict_standard_leaves_posix_names_to_the_program() {
    let scratch = Scratch::new();
    scratch.write("own.c", "#include <stdio.h>\nint getline(char line[], int limit);");
    let end =
        |flags: &[&str]| scratch.minicc().args(flags).args(["--type-only", "own.c"]).outcome().end;
    assert_eq!(end(&["-std=c99"]), End::Status(0));
    assert_eq!(end(&["-std=c99", "-D_POSIX_C_SOURCE=200809L"]), End::Status(1));
    assert_eq!(end(&["-std=gnu99"]), End::Status(1));
}

#[test]
fn what_the_headers_leave_out_is_refused_with_the_reason() {
    let scratch = Scratch::new();
    for (statement, reason) in [
        ("atof(\"1\");", "floating point is not supported"),
        ("div_t parts;", "returning a struct by value is not supported"),
    ] {
        scratch.write("prog.c", format!("#include <stdlib.h>\nvoid f(void) {{ {statement} }}"));
        let outcome = scratch.minicc().arg("prog.c").outcome();
        assert_eq!(outcome.end, End::Status(1));
        assert!(outcome.stderr.contains(reason), "{outcome}");
    }
}

#[test]
fn reading_a_va_list_is_refused_by_name() {
    let scratch = Scratch::new();
    scratch.write(
        "prog.c",
        "#include <stdarg.h>\nint next(va_list list) { return va_arg(list, int); }",
    );
    let outcome = scratch.minicc().arg("prog.c").outcome();
    assert_eq!(outcome.end, End::Status(1));
    assert!(outcome.stderr.starts_with("prog.c:2:33: error: "), "{outcome}");
    assert!(outcome.stderr.contains("`va_arg` is not supported"), "{outcome}");
}
