//! `--cc`, and what build systems ask of a driver in every mode.

use crate::support::{End, Execute, Scratch};

fn with_program(source: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("src/prog.c", source);
    scratch
}

#[test]
fn the_defaults_are_gccs() {
    let scratch = with_program("int main(void) { int unused; return sizeof(int) + linux; }");
    assert_eq!(scratch.minicc_with("--cc src/prog.c").succeed().stderr, "");
    assert_eq!(scratch.program("a.out").outcome().end, End::Status(5));
    assert!(scratch.minicc_with("--cc -Wall -S src/prog.c").succeed().stderr.contains("unused"));
    scratch.minicc_with("--cc src/prog.c -o odd.s").succeed();
    assert_eq!(scratch.program("odd.s").outcome().end, End::Status(5));
    assert_eq!(scratch.names(), ["a.out", "odd.s", "prog.s", "src"]);
    let command = scratch.minicc_with("--cc -v src/prog.c").succeed().stderr;
    assert!(command.contains("collect2") && !command.contains("runtime"), "{command}");
}

#[test]
fn it_says_that_it_is_minicc() {
    let scratch = Scratch::new();
    let version = scratch.minicc_with("--cc --version").succeed().text();
    assert!(version.starts_with("minicc ") && version.contains("Free Software Foundation"));
    assert!(scratch.minicc_with("--cc -v").succeed().stderr.contains("\ngcc version 4."));
    assert!(scratch.minicc_with("--cc -Wl,--version").succeed().text().contains("GNU"));
    assert_eq!(scratch.names(), [""; 0]);
    for question in ["-print-search-dirs", "--print-file-name=libc.so", "-print-multiarch"] {
        let gccs = scratch.command("gcc").arg(question).succeed().text();
        assert_eq!(scratch.minicc_with(question).succeed().text(), gccs);
    }
}

#[test]
fn macros_tell_of_the_flags() {
    let scratch = with_program("");
    for (flags, defined, undefined) in [
        ("", "__OPTIMIZE__ 1", "linux"),
        ("--cc", "__STDC_VERSION__ 201710L", "__OPTIMIZE__"),
        ("--cc -std=c99", "__STDC_VERSION__ 199901L", "linux"),
        ("-ansi", "__GNUC_GNU_INLINE__ 1", "__STDC_VERSION__"),
        ("-Os", "__OPTIMIZE_SIZE__ 1", "_REENTRANT"),
        ("-pthread", "_REENTRANT 1", "__SSP__"),
        ("-fPIC", "__PIC__ 2", "__PIE__"),
        ("-fno-pie -fstack-protector-strong", "__SSP_STRONG__ 3", "__PIC__"),
        ("-ffreestanding -funsigned-char", "__STDC_HOSTED__ 0", "__SSE3__"),
        ("-march=x86-64-v3", "__SSE2__ 1", "__SSE4_1__"),
        ("-DF(a,...)=a##1", "F(a,...) a##1", "__FILE__"),
    ] {
        let macros = scratch.minicc_with(&format!("{flags} -E -dM src/prog.c")).succeed().text();
        assert!(macros.contains(&format!("#define {defined}\n")), "{flags}: {macros}");
        assert!(!macros.contains(&format!("#define {undefined} ")), "{flags}: {macros}");
    }
}

#[test]
fn a_flag_that_cannot_be_obeyed_is_refused_or_warned_of() {
    let scratch = with_program("int x;");
    let compile = |flags: &str| scratch.minicc_with(flags).args(["-S", "src/prog.c"]).outcome();
    for flag in ["-fcf-protection=full", "-fstack-clash-protection", "-fexceptions", "-mno-sse"] {
        let (refused, warned) = (compile(&format!("--cc {flag}")), compile(flag));
        assert!(refused.end == End::Status(2) && refused.stderr.contains(flag), "{refused}");
        assert!(warned.succeeded() && warned.stderr.contains("has no effect"), "{warned}");
    }
    assert!(!compile("--cc -mavx2").succeeded());
    for flags in ["-mavx2", "--cc -fcf-protection -fcf-protection=none", "--cc --param a=1 -flto"] {
        let outcome = compile(flags);
        assert!(outcome.succeeded() && outcome.stderr.is_empty(), "{flags}: {outcome}");
    }
}

#[test]
fn extensions_are_used_only_when_allowed() {
    let scratch = with_program(
        "long f(long x, long n) { return __builtin_popcountl(x) + __builtin_clzl(x) + (x >> n); }",
    );
    for (flags, expected) in [
        ("", [false, false, false]),
        ("-march=x86-64-v2", [true, false, false]),
        ("-march=haswell", [true, true, true]),
        ("-mno-lzcnt -march=x86-64-v3", [true, false, true]),
        ("--cc -mlzcnt -mbmi -mbmi2", [false, true, true]),
    ] {
        let code = scratch.minicc_with(&format!("{flags} -S -o - src/prog.c")).succeed().text();
        assert_eq!(
            ["popcnt", "lzcnt", "sarx"].map(|name| code.contains(name)),
            expected,
            "{flags}"
        );
    }
}

#[test]
fn response_files_nest() {
    let scratch = with_program("int main(void) { return sizeof TEXT; }");
    scratch.write("outer", "@inner\n--run src/prog.c");
    scratch.write("inner", r#"'-DTEXT="a b"'"#);
    assert_eq!(scratch.minicc_with("@outer").outcome().end, End::Status(4));
    scratch.write("inner", "@outer");
    assert!(scratch.minicc_with("@outer").outcome().stderr.contains("leads to itself"));
}

#[test]
fn a_program_may_do_without_the_library() {
    let scratch =
        with_program(r#"void _start(void) { __asm__ volatile("syscall" :: "a"(60L), "D"(7L)); }"#);
    scratch.minicc_with("-nostdinc -nostdlib -static -ffreestanding src/prog.c -o prog").succeed();
    assert_eq!(scratch.program("prog").outcome().end, End::Status(7));
}

#[test]
fn objects_join_and_the_linker_can_be_chosen() {
    let scratch = with_program("int f(void); int main(void) { return f(); }");
    scratch.write("f.c", "int f(void) { return 9; }");
    scratch.minicc_with("--cc -r src/prog.c f.c -o both.part").succeed();
    scratch.minicc_with("--cc -fuse-ld=bfd -z now both.part").succeed();
    assert_eq!(scratch.program("a.out").outcome().end, End::Status(9));
    assert!(!scratch.minicc_with("--cc -fuse-ld=absent both.part").outcome().succeeded());
}

#[test]
fn libm_and_libatomic_need_no_flag() {
    let scratch = with_program(
        "#include <math.h>
         _Atomic struct { long a[3]; } big;
         int main(int n, char **v) { __typeof__(big) copy; copy = big; return cbrt(n * 27.5); }",
    );
    assert_eq!(scratch.minicc_with("--run src/prog.c").outcome().end, End::Status(3));
    scratch.minicc_with("-c src/prog.c").succeed();
    assert_eq!(scratch.minicc_with("--run prog.o").outcome().end, End::Status(3));
    assert!(!scratch.minicc_with("--cc prog.o").outcome().succeeded());
}

#[test]
fn dependency_files_agree_with_gccs() {
    let scratch = with_program("#include \"a=[1].h\"\n#include <vendor.h>\n");
    scratch.write("src/code.S", scratch.read("src/prog.c"));
    scratch.write("src/a=[1].h", "#define ONLY_MACROS\n");
    scratch.write("vendor/vendor.h", "#include \"inner.h\"\n");
    scratch.write("vendor/inner.h", "");
    for (flags, file) in [
        ("-MM -MP -MF rule src/prog.c", "rule"),
        ("-M -MF rule src/prog.c", "rule"),
        ("-MD -E src/prog.c -o src/flat.i", "src/flat.d"),
        ("-MMD -E src/prog.c", "prog.d"),
        ("-MD -MP -c src/code.S -o src/out.o", "src/out.d"),
        ("-MM -MT other src/code.S -o rule", "rule"),
    ] {
        let flags = format!("-nostdinc -isystem vendor {flags}");
        let rule = |compiler: &mut std::process::Command| {
            compiler.args(flags.split(' ')).succeed();
            let text = scratch.read(file).replace(" \\\n", "");
            std::fs::remove_file(scratch.path(file)).unwrap();
            text
        };
        assert_eq!(
            rule(&mut scratch.minicc_with("--cc")),
            rule(&mut scratch.command("gcc")),
            "{flags}"
        );
    }
}
