//! The runtime. Most of these programs are compiled by gcc and only linked by minicc, so that
//! they can use all of the C library.

use signal_hook::consts::{SIGFPE, SIGSEGV};

use crate::support::{End, Execute, Scratch, project_path};

const LINK_MODES: [&str; 3] = ["-pie", "-no-pie", "-static"];

/// Builds `tests/runtime/NAME.c` as `prog` in each link mode, and checks it each time.
fn in_each_mode(name: &str, check: impl Fn(&Scratch)) {
    let scratch = Scratch::new();
    let source = project_path(&format!("tests/runtime/{name}.c"));
    scratch.command("gcc").args(["-c", "-fno-builtin", "-o", "prog.o"]).arg(source).succeed();
    for mode in LINK_MODES {
        let link = scratch.minicc().args([mode, "-pthread", "prog.o", "-o", "prog"]).succeed();
        assert_eq!(link.stderr, "");
        check(&scratch);
    }
}

#[test]
fn the_break_is_the_programs_own() {
    in_each_mode("break", |scratch| _ = scratch.program("prog").succeed());
}

#[test]
fn a_librarys_fault_handler_is_left_in_place() {
    let scratch = Scratch::new();
    let library = "#include <signal.h>
        #include <unistd.h>
        int zero;
        static void on_fault(int number) { _exit(42); }
        __attribute__((constructor)) static void start(void) { signal(SIGFPE, on_fault); }";
    scratch.write("library.c", library);
    scratch.write("prog.c", "extern int zero; int main(void) { return 7 / zero; }");
    scratch.command("gcc").args(["-fPIC", "-shared", "library.c", "-o", "library.so"]).succeed();
    let outcome = scratch.minicc_with("-std=c11 --run prog.c ./library.so").outcome();
    assert_eq!((outcome.end, &*outcome.stderr), (End::Status(42), ""));
}

#[test]
fn threads_lose_neither_blocks_nor_characters() {
    in_each_mode("threads", |scratch| {
        assert_eq!(scratch.program("prog").succeed().stdout.len(), 4 * 200_000);
    });
}

#[test]
fn a_fault_is_named_after_the_output_so_far() {
    let faults = [
        ("divide", SIGFPE, "runtime error: division by zero\n"),
        (
            "overflow",
            SIGFPE,
            "runtime error: division by zero, or of the most negative integer by -1\n",
        ),
        ("null", SIGSEGV, "runtime error: null pointer dereference\n"),
        ("wild", SIGSEGV, "runtime error: invalid memory access\n"),
        ("no-address", SIGSEGV, "runtime error: invalid memory access\n"),
        ("recurse", SIGSEGV, "runtime error: stack overflow\n"),
        ("raise", SIGFPE, ""),
    ];
    in_each_mode("faults", |scratch| {
        for (fault, signal, message) in faults {
            let outcome = scratch.program("prog").arg(fault).outcome();
            let seen = (outcome.end, outcome.text(), outcome.stderr.as_str());
            assert_eq!(seen, (End::Signal(signal), "abc".to_owned(), message), "{fault}");
        }
    });
}

#[test]
fn the_printed_runtime_compiles_cleanly_and_calls_only_reserved_names() {
    let scratch = Scratch::new();
    scratch.minicc_with("--print-runtime -o runtime.c").succeed();
    for level in ["-O0", "-O2"] {
        let flags = [level, "-Wall", "-Wextra", "-Werror", "-c", "runtime.c"];
        scratch.command("gcc").args(flags).succeed();
        let symbols = scratch.command("nm").args(["-u", "runtime.o"]).succeed().text();
        let names = symbols.lines().filter_map(|line| line.split(' ').next_back());
        let unreserved: Vec<_> = names.filter(|name| !name.starts_with('_')).collect();
        // Neither is called: of `malloc`, only the address is compared.
        assert_eq!(unreserved, ["malloc", "stdout"]);
    }
}

#[test]
fn a_program_may_use_the_names_of_the_c_library() {
    let names =
        ["div", "write", "read", "free", "exit", "rax", "memcpy", "mmap", "calloc", "abort"];
    let definitions = names.map(|name| format!("int {name}(int n) {{ putchar(n); return 1; }}\n"));
    let calls = names.map(|name| format!("{name}('{}')", &name[..1])).join(" + ");
    let source = format!(
        "{}struct cell {{ int n; }};
         int main() {{
             struct cell *cell;
             cell = malloc(sizeof(struct cell));
             cell->n = {calls} - 10;
             return 1 / cell->n;
         }}",
        definitions.concat()
    );
    let scratch = Scratch::new();
    scratch.write("prog.c", source);
    for dialect in ["-std=mini-c", "-std=mini-c-ext"] {
        for mode in LINK_MODES {
            let outcome = scratch.minicc().args([dialect, mode, "--run", "prog.c"]).outcome();
            assert_eq!(outcome.end, End::Signal(SIGFPE), "{dialect} {mode}: {outcome}");
            assert_eq!(outcome.text(), "dwrfermmca");
        }
    }
}

#[test]
fn the_c_library_does_not_call_a_free_of_another_meaning() {
    let scratch = Scratch::new();
    let source = r#"
        void *fopen(const char *, const char *);
        int fclose(void *);
        int calls;
        int free(int cell) { return ++calls; }
        int main() { fclose(fopen("prog.c", "r")); return calls; }"#;
    scratch.write("prog.c", source);
    scratch.minicc().args(["-std=c11", "--run", "prog.c"]).succeed();
}

#[test]
fn a_program_may_replace_the_allocator() {
    let scratch = Scratch::new();
    let source = r#"
        char *strdup(const char *);
        long arena[10000], used;
        void *malloc(unsigned long size) { used += size / 8 + 1; return &arena[used - size / 8]; }
        void free(void *block) {}
        int main() { char *copy = strdup("mine"); return copy != (char *)&arena[used]; }"#;
    scratch.write("prog.c", source);
    for mode in LINK_MODES {
        scratch.minicc().args(["-std=c11", mode, "--run", "prog.c"]).succeed();
    }
}
