//! What the parser and the type checker say about the programs in `tests/messages`.
//!
//! Each line of a `.txt` file there is a program with exactly one fault.

use std::fmt::Write;
use std::fs;

use crate::support::{End, Execute, Outcome, Scratch, project_path};

fn read(name: &str) -> String {
    fs::read_to_string(project_path(&format!("tests/messages/{name}"))).unwrap()
}

fn compile(flags: &str, source: &str) -> Outcome {
    let scratch = Scratch::new();
    scratch.write("prog.c", source);
    scratch.minicc_with(&format!("{flags} prog.c")).outcome()
}

/// Each program of a file with what is said of it, and any advice. `check` takes the file's flags
/// and a program.
fn transcript(name: &str, check: impl Fn(&str, &str) -> Outcome) -> String {
    let text = read(name);
    let (first_line, programs) = text.split_once('\n').unwrap();
    let flags = first_line.strip_prefix("// flags: ").unwrap();
    let mut transcript = String::new();
    for program in programs.lines() {
        let outcome = check(flags, program);
        writeln!(transcript, "{program}").unwrap();
        for line in outcome.stderr.lines() {
            if let Some(message) = line.strip_prefix("prog.c:1:") {
                writeln!(transcript, "    {message}").unwrap();
            } else if let Some((_, advice)) = line.split_once("help: ") {
                writeln!(transcript, "    help: {advice}").unwrap();
            }
        }
    }
    transcript
}

fn refusals(name: &str) -> String {
    transcript(name, |flags, program| {
        let outcome = compile(&format!("-w {flags}"), program);
        assert_eq!(outcome.end, End::Status(1), "{program}\n{outcome}");
        assert_eq!(outcome.stderr.matches(": error: ").count(), 1, "{program}\n{outcome}");
        outcome
    })
}

/// Each program draws one warning, and is accepted even under `-Werror`.
fn advice(name: &str) -> String {
    transcript(name, |flags, program| {
        let flags = format!("--type-only -Werror -include stdio.h {flags}");
        let outcome = compile(&flags, program);
        assert!(outcome.succeeded(), "{program}\n{outcome}");
        assert_eq!(outcome.stderr.matches(": warning: ").count(), 1, "{program}\n{outcome}");
        outcome
    })
}

#[test]
fn likely_mistakes() {
    insta::assert_snapshot!(advice("mistakes.txt"));
}

#[test]
fn likely_mistakes_with_a_wide_int() {
    insta::assert_snapshot!(advice("wide-int-mistakes.txt"));
}

#[test]
fn misleading_indentation() {
    insta::assert_snapshot!(compile("--type-only", &read("indentation.c")).stderr);
}

#[test]
fn correct_look_alikes_draw_no_warning() {
    for flags in ["-std=mini-c-ext", "-std=gnu17", "--cc -Wall -Wextra"] {
        let outcome = compile(&format!("-fsyntax-only {flags}"), &read("look-alikes.c"));
        assert!(outcome.succeeded() && outcome.stderr.is_empty(), "{flags}\n{outcome}");
    }
}

#[test]
fn flags_choose_whether_advice_is_given_and_whether_it_refuses() {
    let assigns = "void f(int a) { if (a = 1) a++; }";
    let is_empty = "void f(int a) { if (a); }";
    let escapes = "int *f(int a) { return &a; }";
    let idles = "void f(int a) { a; }";
    let miscounts = r#"int printf(const char *, ...); void f(void) { printf("a", 1); }"#;
    let wraps = "unsigned f(unsigned h) { return h *= 33; }";
    for (flags, source, expected) in [
        ("-Werror", assigns, "warning"),
        ("-Werror=parentheses", assigns, "error"),
        ("-Wno-parentheses", assigns, ""),
        ("-Werror=unused", idles, "warning"),
        ("-Wno-format", miscounts, ""),
        ("-fno-builtin", miscounts, ""),
        ("--cc", assigns, ""),
        ("--cc -Wall", assigns, "warning"),
        ("--cc -Wall -Werror", assigns, "error"),
        ("--cc -Wall", is_empty, ""),
        ("--cc -Wextra", is_empty, "warning"),
        ("--cc", escapes, "warning"),
        ("--cc -Wformat=2", miscounts, "warning"),
        ("--cc -Wall -Wformat=0", miscounts, ""),
        ("-Werror=wide-int", wraps, "error"),
        ("-std=c11", wraps, ""),
        ("-Wall", &format!("{wraps} int low(int h) {{ return h & 0xffffffff; }}"), ""),
        ("-Wall", &format!("#pragma GCC diagnostic ignored \"-Wparentheses\"\n{assigns}"), ""),
        ("-Wall", &format!("# 1 \"library.h\" 3\n{assigns}"), ""),
    ] {
        let outcome = compile(&format!("-fsyntax-only {flags}"), source);
        let said = outcome.stderr.split(": ").nth(1).unwrap_or_default();
        assert_eq!(said, expected, "{flags}: {source}\n{outcome}");
        assert_eq!(outcome.succeeded(), expected != "error", "{flags}: {source}\n{outcome}");
    }
}

#[test]
fn syntax_errors() {
    insta::assert_snapshot!(refusals("syntax.txt"));
}

#[test]
fn unsupported_features() {
    insta::assert_snapshot!(refusals("unsupported.txt"));
}

#[test]
fn violated_constraints() {
    insta::assert_snapshot!(refusals("constraints.txt"));
}

#[test]
fn faulty_expressions_and_jumps() {
    insta::assert_snapshot!(refusals("expressions.txt"));
}

#[test]
fn what_gcc_only_warns_of() {
    let source = read("lenient.c");
    assert_eq!(compile("--type-only -std=gnu17", &source).end, End::Status(1));
    let outcome = compile("--type-only -std=gnu17 -fpermissive", &source);
    assert!(outcome.succeeded(), "{outcome}");
    insta::assert_snapshot!(outcome.stderr);
}

#[test]
fn typed_tree_of_lowered_constructs() {
    insta::assert_snapshot!(compile("--emit=typed -std=gnu17", &read("lowered.c")).text());
}

#[test]
fn faulty_declarations() {
    insta::assert_snapshot!(refusals("declarations.txt"));
}

#[test]
fn misused_builtins() {
    insta::assert_snapshot!(refusals("builtins.txt"));
}

#[test]
fn faulty_inline_assembly() {
    insta::assert_snapshot!(refusals("assembly.txt"));
}

#[test]
fn a_used_inline_function_needs_its_constant_operand() {
    let source = r#"static inline void trap(int n) { asm("int %0" : : "i"(n)); }
                    int main(void) { trap(3); }"#;
    let outcome = compile("-std=gnu17 -c", source);
    assert!(!outcome.succeeded(), "{outcome}");
    assert!(
        outcome.stderr.contains("prog.c:1: this operand of `asm` must be a constant"),
        "{outcome}"
    );
}

#[test]
fn extensions_of_mini_c() {
    insta::assert_snapshot!(refusals("mini-c-grammar.txt"));
}

#[test]
fn type_errors_of_mini_c() {
    insta::assert_snapshot!(refusals("mini-c-types.txt"));
}

#[test]
fn the_two_widths_of_int() {
    insta::assert_snapshot!(refusals("wide-int.txt"));
}

#[test]
fn one_run_reports_every_independent_error() {
    let outcome = compile("--type-only", &read("recovery.c"));
    assert_eq!(outcome.end, End::Status(1));
    insta::assert_snapshot!(outcome.stderr);
}

#[test]
fn warnings() {
    let outcome = compile("--type-only -std=c11", &read("warnings.c"));
    assert!(outcome.succeeded(), "{outcome}");
    insta::assert_snapshot!(outcome.stderr);
}

#[test]
fn syntax_tree() {
    insta::assert_snapshot!(compile("--emit=ast -std=c11", &read("tour.c")).text());
}

#[test]
fn precedence_and_grouping() {
    let tree = |expression: &str| {
        let text = compile("--emit=ast", &format!("int f() {{ {expression}; }}")).text();
        text.lines().last().unwrap().trim().to_owned()
    };
    assert_eq!(
        tree("a || b && c | d ^ e & f == g < h << i + j * k"),
        "(|| a (&& b (| c (^ d (& e (== f (< g (<< h (+ i (* j k))))))))))"
    );
    assert_eq!(tree("a - b * (c - d - e) / f + g"), "(+ (- a (/ (* b (- (- c d) e)) f)) g)");
    assert_eq!(tree("a = b += c ? d : e ? f : g, h"), "(, (= a (+= b (?: c d (?: e f g)))) h)");
    assert_eq!(tree("-*p++ * sizeof x[0]"), "(* (- (* (post++ p))) (sizeof ([] x 0)))");
}

#[test]
fn typed_tree() {
    insta::assert_snapshot!(compile("--emit=typed -std=c11", &read("tour.c")).text());
}

#[test]
fn a_file_may_declare_or_define_what_a_header_defines() {
    let head = "void qsort(void *a, unsigned long n, unsigned long size, int (*f)(const void *, const void *))";
    let include = "\n#include <stdlib.h>\n";
    let main = "int main() { qsort(0, 0, 0, 0); }";
    for (source, uses_the_header) in [
        (format!("{head};{include}{main}"), true),
        (format!("{include}{head};{main}"), true),
        (format!("{include}{main}{head} {{}}"), false),
    ] {
        let tree = compile("--emit=typed", &source).text();
        assert_eq!(tree.matches("function qsort(").count(), 1, "{source}\n{tree}");
        assert_eq!(tree.contains("function __minicc_sign"), uses_the_header, "{source}\n{tree}");
        assert!(!tree.contains("bsearch"), "{tree}");
    }
}

#[test]
fn keywords_of_c_are_names_in_mini_c() {
    let source = "struct union { int char, do; };
        int for(int long, struct union *case) { return long + case->do; }
        int main() { int break; break = 1; return for(break, malloc(16)); }";
    let outcome = compile("-std=mini-c --type-only", source);
    assert!(outcome.succeeded() && outcome.stderr.is_empty(), "{outcome}");
}

#[test]
fn unusual_but_valid_declarations_draw_no_message() {
    for source in [
        "static int g(void); int size = sizeof g();",
        "int f(void) { static int x; return sizeof x; }",
        "typedef int *Table[2][2]; restrict Table table;",
        "typedef char byte; int x __attribute__((mode(byte))); int caf\\u00e9, *p$ = &café;",
        "void f(int a[__attribute__((unused)) 3]) { end: __attribute__((cold, unused)) }",
        "int f(void) { _Static_assert(_Generic(__func__, const char *: 1), \"\"); return 0; }",
    ] {
        let outcome = compile("-std=c11 --type-only", source);
        assert!(outcome.succeeded() && outcome.stderr.is_empty(), "{source}\n{outcome}");
    }
}

#[test]
fn a_program_may_declare_the_new_keywords_of_c23_as_names() {
    for source in [
        "typedef enum { false, true } bool; bool yes = true;",
        "typedef int bool; enum truth { true = 1, false = 0 }; int constexpr; bool no = false;",
        "bool both[] = { false, true }; int alignas(8) x; int constexpr y = 2 * true;",
    ] {
        let outcome = compile("-std=c23 --type-only", source);
        assert!(outcome.succeeded() && outcome.stderr.is_empty(), "{source}\n{outcome}");
    }
}

fn repeat(count: usize, each: impl Fn(usize) -> String) -> String {
    (0..count).map(each).collect()
}

#[test]
fn types_of_exponential_size_are_compared() {
    let doublings = repeat(60, |n| {
        format!("typedef void (*A{next})(A{n}, A{n}), (*B{next})(B{n}, B{n});", next = n + 1)
    });
    let uses = "A60 x; B60 x; int f(A60); __int32 (*p)(B60) = f;";
    let source = format!("typedef void (*A0)(), (*B0)(long); {doublings} {uses}");
    let outcome = compile("--type-only", &source);
    assert!(outcome.succeeded(), "{outcome}");
}

/// A search through all the names at each error would take many minutes.
#[test]
fn near_names_are_not_sought_beyond_the_last_error() {
    let members = repeat(30_000, |n| format!("struct m{n} {{ int a; }} m{n};\n"));
    let uses = repeat(30_000, |n| format!("p->x{n}; struct x{n} v{n};\n"));
    let source = format!("struct s {{ {members} }}; void f(struct s *p) {{ {uses} }}");
    let outcome = compile("--type-only", &source);
    assert!(outcome.stderr.contains("stopping at the limit of 20 errors"), "{outcome}");
}
