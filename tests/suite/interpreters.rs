//! `--interp-rtl`, `--interp-ertl` and `--interp-ltl`. The golden and the random programs run in
//! them too.

use std::io::Read;
use std::process::Stdio;

use crate::support::{End, Execute, Outcome, Scratch};

const STAGES: [&str; 3] = ["--interp-rtl", "--interp-ertl", "--interp-ltl"];
const HEADERS: &str = "-include stdio.h -include stdlib.h -include string.h -include unistd.h";

/// Runs the program with more flags and with an input.
fn outcome(stage: &str, source: &str, flags: &str, input: &str) -> Outcome {
    let scratch = Scratch::new();
    scratch.write("prog.c", source);
    let flags = format!("--verify -w {stage} prog.c {flags}");
    let outcome = scratch.minicc_with(&flags).outcome_on(input.as_bytes());
    assert_eq!(scratch.names(), ["prog.c"]);
    outcome
}

/// Runs it at each stage, after the usual headers.
fn outcomes(source: &str, flags: &str, input: &str) -> [Outcome; 3] {
    STAGES.map(|stage| outcome(stage, source, &format!("{HEADERS} {flags}"), input))
}

#[track_caller]
fn assert_runs(source: &str, flags: &str, input: &str, output: &str, status: i32) {
    for level in ["-O0", "-O2 --registers=3"] {
        for outcome in outcomes(source, &format!("{level} {flags}"), input) {
            assert_eq!((outcome.end, &*outcome.stderr), (End::Status(status), ""));
            assert_eq!(outcome.text(), output);
        }
    }
}

#[test]
fn main_gets_its_arguments_and_its_input() {
    let source = "int main(int argc, char **argv) {
        for (int i = 0; argv[i]; i++) puts(argv[i]);
        for (int c; (c = getchar()) != EOF;) putchar(c + 1);
        return argc + 256;
    }";
    assert_runs(source, "-- one -two", "HAL", "prog\none\n-two\nIBM", 3);
    assert_runs(source, "-std=c11", "", "prog\n", 1);
}

#[test]
fn the_known_functions_work() {
    let source = r#"void *memccpy(void *, const void *, int, size_t);
    int main(void) {
        volatile size_t size = 200, huge = (size_t)1 << 60;
        char *text = malloc(size), *zeros = calloc(size, 2), *first = sbrk(3), *second = sbrk(5000);
        memset(text, 'a', size);
        memcpy(text, "0123456789", size / 20);
        memmove(text + 2, text, size / 25);
        *(char *)memccpy(text + 10, "xy;z", ';', size) = 0;
        puts(text);
        puts(memchr(text, '5', size));
        putchar('0' + (memcmp(text, text + 2, size / 100) == 0) + (memcmp(text, zeros, size) > 0));
        putchar('0' + zeros[399] + (second == first + 3) + (sbrk(-5000) == second + 5000));
        putchar('0' + !malloc(huge) + !calloc(huge, huge) + (sbrk(huge) == (void *)-1));
        free(text), free(zeros), free(NULL);
        int (*print)(const char *) = puts;
        print("");
        exit(7);
    }"#;
    assert_runs(source, "-std=c11", "", "0101234567xy;\n567xy;\n223\n", 7);
}

#[test]
fn static_data_holds_addresses_and_a_gigabyte_of_zeros() {
    let source = r#"char huge[1 << 30], *last = huge + sizeof huge - 1;
        int twice(int x) { return 2 * x; }
        const struct { int (*function)(int); const char *name; } table[] = {{twice, "twice" + 1}};
        int main() {
            *last += 20;
            puts(table[0].name);
            return table[0].function(*last + huge[5]);
        }"#;
    assert_runs(source, "", "", "wice\n", 40);
}

#[test]
fn tail_calls_use_no_stack() {
    let source = "int odd(int n, int a, int b, int c, int d, int e, int f, int g);
        int even(int n, int a, int b, int c, int d, int e, int f, int g) {
            return n ? odd(n - 1, a, b, c, d, e, g, f) : 10 * f + g;
        }
        int odd(int n, int a, int b, int c, int d, int e, int f, int g) {
            return even(n - 1, a, b, c, d, e, f, g);
        }
        int main() { return even(300002, 1, 2, 3, 4, 5, 6, 7); }";
    for outcome in outcomes(source, "-O0", "") {
        assert_eq!(outcome.end, End::Status(76), "{outcome}");
    }
}

#[test]
fn a_fault_is_explained_after_the_output_so_far() {
    // Reading the headers would take most of the time.
    let prelude =
        "void free(void *), abort(void), *realloc(void *, long), *memset(void *, int, long);
        int puts(char *), printf(char *, ...), sscanf(char *, char *, ...), system(char *);
        char *strcpy(char *, char *); int fclose(void *); extern void *stdin;
        int global[4], zero; extern int elsewhere;
        int *dangling() { int local = 1; return &local; }
        int _setjmp(long *); void longjmp(long *, int);
        int mark(long *buffer) { return _setjmp(buffer) + 1; }
        int deep(int n) { char room[4000]; return room[n & 1] = deep(n + 1); }";
    let faults = [
        (
            "int *p = 0; return p[2];",
            139,
            "null pointer dereference: a read of 8 bytes at address 16",
        ),
        ("int (*f)() = 0; return f();", 139, "null pointer dereference: a call"),
        ("return ((int (*)())global)();", 139, "a call of what is not a function"),
        ("return global[zero + 4];", 139, "at offset 32 of `global`, which has 32 bytes"),
        ("char a[3], b[3]; a[zero - 1] = *b;", 139, "write of 1 byte at offset -1 of `a`"),
        ("return *dangling();", 139, "in `local`, whose function has returned"),
        ("int *p = malloc(12); p[1] = 0;", 139, "offset 8 of an allocated block, which has 12"),
        ("int *p = malloc(8); free(p); malloc(8); return *p;", 139, "block that has been freed"),
        ("char *p = sbrk(8); p[8] = 0;", 139, "of the memory from `sbrk`"),
        ("char *p = \"text\"; *p = 0;", 139, "in a literal, which is read-only"),
        ("return *(int *)-8;", 139, "which is in no object"),
        ("char a[2] = \"ab\"; puts(a);", 139, "at offset 2 of `a`"),
        ("memset(global, 0, zero - 1);", 139, "a write of 18446744073709551615 bytes"),
        (
            "char a[zero + 3]; a[3] = 0;",
            139,
            "offset 3 of an array of variable length, which has 3",
        ),
        ("char *p; { char a[zero + 3]; p = a; } *p = 0;", 139, "length whose life has ended"),
        ("char a[zero + 10000000]; *a = 0;", 139, "stack overflow"),
        ("long double *p = malloc(8); *p = zero;", 139, "of an allocated block, which has 8"),
        ("__builtin_trap();", 132, "the program has come to a trap"),
        ("return ((__int128)1 << 100) / zero;", 136, "division by zero"),
        ("__asm__ volatile(\"nop\");", 1, "the interpreters do not have inline assembly"),
        ("return 1 / zero;", 136, "division by zero"),
        ("return (-9223372036854775807 - 1) % (zero - 1);", 136, "most negative integer by -1"),
        ("int *p = malloc(8); free(p); free(p);", 134, "pointer to a block that has been freed"),
        ("free(global + 1);", 134, "`free` is given a pointer into `global`"),
        ("abort();", 134, "the program calls `abort`"),
        ("int *p = malloc(8); realloc(p, 16); return *p;", 139, "block that has been freed"),
        ("char a[4]; strcpy(a, \"four\" + zero);", 139, "write of 5 bytes at offset 0 of `a`"),
        ("char a[4]; sscanf(\"four\", \"%s\", a);", 139, "write of 5 bytes at offset 0 of `a`"),
        ("printf(\"%d %d\", zero);", 139, "`printf` reads an argument that was not passed"),
        ("fclose(stdin); getchar();", 139, "a stream that is not open"),
        ("long b[32] = {0}; longjmp(b, 1);", 139, "a buffer that `setjmp` has not filled"),
        ("long b[32]; mark(b); longjmp(b, 1);", 139, "into a function that has returned"),
        ("system(\"\");", 1, "the interpreters do not have the function `system`"),
        ("return elsewhere;", 1, "the interpreters do not have the object `elsewhere`"),
        ("return deep(0);", 139, "stack overflow"),
    ];
    for (body, status, words) in faults {
        let source = format!("{prelude}\nint main() {{ puts(\"so far\"); {body} }}");
        for outcome in STAGES.map(|stage| outcome(stage, &source, "-O0", "")) {
            assert_eq!(
                (outcome.end, &*outcome.text()),
                (End::Status(status), "so far\n"),
                "{body}"
            );
            let heading = outcome.stderr.lines().next().unwrap();
            assert!(heading.starts_with("prog.c:") && heading.contains(words), "{outcome}");
        }
    }
}

#[test]
fn a_message_shows_the_line_and_the_calls() {
    let source = "struct list { int head; struct list *tail; };
int second(struct list *l) { return l->tail->head; }
int main() { return 1 + second(calloc(1, sizeof(struct list))); }";
    let [rtl, ertl, ltl] = outcomes(source, "-O0", "").map(|outcome| outcome.stderr);
    assert_eq!([&ertl, &ltl], [&rtl; 2]);
    insta::assert_snapshot!(rtl);
}

#[test]
fn a_message_shows_where_the_block_was_allocated_and_freed() {
    let source = "int *make() { return malloc(40); }
void drop(int *p) { free(p); }
int main(int argc, char **argv) {
    int *p = make();
    if (argc > 1) p[5] = 0;
    drop(p);
    return *p;
}";
    let [rtl, ertl, ltl] = outcomes(source, "-O0", "").map(|outcome| outcome.stderr);
    assert_eq!([&ertl, &ltl], [&rtl; 2]);
    insta::assert_snapshot!(
        rtl + &outcome(STAGES[0], source, "-include stdlib.h -O0 -- overrun", "").stderr
    );
}

#[test]
fn leaks_are_listed_on_request() {
    let source = r#"int main(int argc, char **argv) {
    for (int i = 0; i < 3; i++) *(char *)malloc(10) = i;
    free(realloc(calloc(2, 8), 64));
    puts(strdup("kept"));
    return argc - 1;
}"#;
    let [rtl, ertl, ltl] = outcomes(source, "-O0 --leaks", "");
    assert_eq!((rtl.end, &*rtl.text()), (End::Status(23), "kept\n"));
    assert_eq!([&ertl.stderr, &ltl.stderr], [&rtl.stderr; 2]);
    insta::assert_snapshot!(rtl.stderr);
    assert_eq!(
        outcome(STAGES[0], source, &format!("{HEADERS} --leaks -- fail"), "").end,
        End::Status(1)
    );
    for (source, flags) in [(source, ""), ("int main() { free(malloc(1)); }", "--leaks")] {
        let outcome = outcome(STAGES[0], source, &format!("{HEADERS} -O0 {flags}"), "");
        assert_eq!((outcome.end, &*outcome.stderr), (End::Status(0), ""));
    }
}

#[test]
fn a_program_without_main_is_not_run() {
    for source in ["", "int f() { return 0; }", "int main; int f() { return main; }"] {
        for outcome in outcomes(source, "", "") {
            assert!(!outcome.succeeded() && outcome.stderr.contains("`main`"), "{outcome}");
        }
    }
}

#[test]
fn a_closed_pipe_ends_an_endless_program_quietly() {
    let scratch = Scratch::new();
    scratch.write("prog.c", "int main() { while (1) putchar('y'); }");
    let mut minicc = scratch.minicc_with("--interp-ltl prog.c");
    let mut child = minicc.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(141), &b""[..]));
}

/// The one way for a program to make the machine read a register that holds nothing.
#[test]
fn a_broken_rule_is_an_internal_fault_that_names_the_pass_and_the_function() {
    let source = "int add(int a, int b) { return a + b; }
        int main() { return 1 + ((int (*)(int))add)(1) * ((int (*)())add)(); }";
    let [_, ertl, ltl] = outcomes(source, "-O0", "");
    for (outcome, pass) in [(ertl, "ertl"), (ltl, "ltl")] {
        assert_eq!(outcome.end, End::Status(2), "{outcome}");
        let heading = format!("internal fault by pass `{pass}`, in function `add`: %rsi is read");
        assert!(outcome.stderr.contains(&heading), "{outcome}");
    }
}
