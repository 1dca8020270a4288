//! minicc's code beside gcc's: calls both ways, and each way of linking, against libc alone.

use std::fs;

use crate::support::{End, Execute, Scratch, project_path};

/// Copies tests/linking, where `caller.c` uses what `callee.c` defines.
fn two_files() -> Scratch {
    let scratch = Scratch::new();
    for entry in fs::read_dir(project_path("tests/linking")).unwrap() {
        let entry = entry.unwrap();
        fs::copy(entry.path(), scratch.path("").join(entry.file_name())).unwrap();
    }
    scratch
}

/// Compiles `NAME.c` to `NAME.s`.
fn compile(scratch: &Scratch, name: &str, flags: &[&str]) {
    scratch.minicc().args(["--verify", &format!("{name}.c")]).args(flags).succeed();
}

#[track_caller]
fn link(scratch: &Scratch, arguments: &[&str]) {
    let outcome = scratch.command("gcc").arg("-O2").args(arguments).succeed();
    assert_eq!(outcome.stderr, "", "gcc {arguments:?} should link without a message");
}

#[track_caller]
fn assert_prints(scratch: &Scratch, expected: &str) {
    let outcome = scratch.program("prog").env("LD_LIBRARY_PATH", ".").succeed();
    assert_eq!(outcome.text(), fs::read_to_string(project_path(expected)).unwrap());
}

/// Compiles the files in `ours` with minicc, and leaves the other one to gcc.
fn check_mixed(ours: &[&str]) {
    let scratch = two_files();
    let inputs = ["caller", "callee"]
        .map(|name| format!("{name}.{}", if ours.contains(&name) { "s" } else { "c" }));
    for level in ["-O0", "-O2", "--registers=4"] {
        ours.iter().for_each(|name| compile(&scratch, name, &["-std=c11", level]));
        link(&scratch, &[&inputs[0], &inputs[1], "probes.s", "-o", "prog"]);
        assert_prints(&scratch, "tests/linking/caller.out");
    }
}

#[test]
fn we_call_gcc() {
    check_mixed(&["caller"]);
}

#[test]
fn gcc_calls_us() {
    check_mixed(&["callee"]);
}

#[test]
fn c_links_in_every_mode() {
    let scratch = two_files();
    compile(&scratch, "caller", &["-std=c11"]);
    compile(&scratch, "callee", &["-std=c11"]);
    for mode in ["-pie", "-no-pie", "-static"] {
        link(&scratch, &[mode, "caller.s", "callee.s", "probes.s", "-o", "prog"]);
        assert_prints(&scratch, "tests/linking/caller.out");
    }
}

#[test]
fn mini_c_links_in_every_mode() {
    let scratch = Scratch::new();
    fs::copy(project_path("tests/golden/mini-c/allocation.c"), scratch.path("prog.c")).unwrap();
    compile(&scratch, "prog", &["-std=mini-c"]);
    for mode in ["-pie", "-no-pie", "-static"] {
        link(&scratch, &[mode, "prog.s", "-o", "prog"]);
        assert_prints(&scratch, "tests/golden/mini-c/allocation.out");
    }
}

#[test]
fn the_runtime_links_statically() {
    let scratch = Scratch::new();
    let source = project_path("tests/golden/mini-c-ext/libc_allocation.c");
    scratch.minicc().args(["--verify", "-static", "-o", "prog"]).arg(source).succeed();
    assert_prints(&scratch, "tests/golden/mini-c-ext/libc_allocation.out");
}

/// A program that is not position-independent copies the library's variables, so the library
/// must reach even its own through the global offset table.
#[test]
fn our_shared_library_serves_gcc() {
    let scratch = two_files();
    let flags = ["--verify", "-std=c11", "-fPIC", "-shared", "callee.c", "-o", "libcallee.so"];
    assert_eq!(scratch.minicc().args(flags).succeed().stderr, "");
    for [code, mode] in [["-fpie", "-pie"], ["-fno-pie", "-no-pie"]] {
        link(&scratch, &[code, mode, "caller.c", "probes.s", "-L.", "-lcallee", "-o", "prog"]);
        assert_prints(&scratch, "tests/linking/caller.out");
    }
}

#[test]
fn we_use_a_shared_library_of_gcc() {
    let scratch = two_files();
    link(&scratch, &["-fPIC", "-shared", "callee.c", "-o", "libcallee.so"]);
    compile(&scratch, "caller", &["-std=c11"]);
    link(&scratch, &["caller.s", "probes.s", "-L.", "-lcallee", "-o", "prog"]);
    assert_prints(&scratch, "tests/linking/caller.out");
}

#[test]
fn strict_mini_c_exports_only_main() {
    let scratch = Scratch::new();
    scratch.write("prog.c", "int twice(int n) { return n + n; }\nint main() { return twice(4); }");
    let exported = |flag| {
        compile(&scratch, "prog", &[flag, "-O0"]);
        link(&scratch, &["-c", "prog.s"]);
        let arguments = ["--extern-only", "--defined-only", "--format=just-symbols", "prog.o"];
        scratch.command("nm").args(arguments).succeed().text()
    };
    assert_eq!(exported("-std=mini-c"), "main\n");
    assert_eq!(exported("-std=mini-c-ext"), "main\ntwice\n");
}

/// C leaves the upper half of `%rax` unspecified when a function returns a 32-bit `int`.
#[test]
fn the_result_of_putchar_is_widened() {
    let scratch = Scratch::new();
    scratch.write("prog.c", "int main() { return 40 + (putchar(0) == -1); }");
    scratch.write("putchar.c", "long putchar(long c) { return 0x12345678ffffffff; }");
    for level in ["-O0", "-O2"] {
        compile(&scratch, "prog", &["-std=mini-c", level]);
        link(&scratch, &["-fno-builtin", "prog.s", "putchar.c", "-o", "prog"]);
        assert_eq!(scratch.program("prog").outcome().end, End::Status(41));
    }
}

/// An accumulator in `ping` would leave work to do after its tail call.
#[test]
fn tail_calls_between_files_use_no_stack() {
    let scratch = Scratch::new();
    let ping = "int pong(int n);
        int ping(int n) { if (n < 0) return 1 + ping(n + 1); if (!n) return 7; return pong(n); }";
    let pong = "int ping(int n);
        int pong(int n) { return ping(n - 1); }
        int main() { return ping(50000000) - 7; }";
    scratch.write("ping.c", ping);
    scratch.write("pong.c", pong);
    for level in ["-O0", "-O2"] {
        scratch.minicc_with(&format!("{level} ping.c pong.c -o prog")).succeed();
        scratch.program("prog").succeed();
    }
}
