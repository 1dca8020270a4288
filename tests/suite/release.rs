//! What the first release promised: whatever worked with it keeps working. The lists in
//! `tests/release` only ever grow. If a test here fails, mend the compiler and not the list.

use std::fs;

use crate::support::{End, Execute, Scratch, assert_no_failures, failures, project_path};

/// Each is defined by the runtime, or by the C library that is linked with it.
const RUNTIME_SYMBOLS: &str = "putchar malloc free calloc realloc aligned_alloc posix_memalign \
    memalign valloc pvalloc malloc_usable_size";

const PASSES_WITHOUT_RTL: &str = "purity drop-unused rematerialize split-ranges shrink-wrap \
    reorder-blocks copy-tails align-loops";

/// No longer listed, but its name is accepted wherever it was.
const REMOVED_PASS: &str = "unroll-partly";

const EMPTY_ASSEMBLY: &str = ".section .note.GNU-stack,\"\",@progbits\n";

const FILES: [(&str, &str); 10] = [
    ("prog.c", "int main(int argc, char **argv) { return 3 + argc; }"),
    ("prog.text", "int main() { return 0; }"),
    ("plain.c", "int main() { return 0; }"),
    ("library.c", "int answer() { return 42; }"),
    ("src/part.c", "int part() { return 0; }"),
    ("unused.c", "int main() { char unused; return 0; }"),
    ("mistyped.c", "int main() { return undeclared; }"),
    ("words.c", "#include <word.h>\nFIRST WORD\n"),
    ("include/word.h", "#define FIRST included\n"),
    ("empty.s", EMPTY_ASSEMBLY),
];

#[test]
fn every_flag_is_accepted() {
    let flags = list("flags.txt");
    assert_all_accepted(flags.split_whitespace().map(str::to_owned).collect());
}

#[test]
fn every_pass_keeps_its_name() {
    let passes = list("passes.txt");
    assert_listed(passes.lines().filter(|&pass| pass != REMOVED_PASS), "--list-passes");
    assert_all_accepted(passes.lines().map(|pass| format!("-f{pass} -fno-{pass}")).collect());
    let shown =
        passes.lines().filter(|pass| !PASSES_WITHOUT_RTL.split(' ').any(|name| name == *pass));
    let shown = shown.chain(["rtl", "ssa", "leave-ssa"]);
    assert_all_accepted(shown.map(|pass| format!("--emit=rtl --after={pass}")).collect());
}

#[test]
fn every_warning_keeps_its_name() {
    let warnings = list("warnings.txt");
    assert_listed(warnings.lines(), "--list-warnings");
    let flags = |name| format!("-W{name} -Wno-{name} -Werror={name} -Wno-error={name}");
    assert_all_accepted(warnings.lines().map(flags).collect());
}

#[test]
fn every_command_keeps_its_outputs_and_its_status() {
    let table = list("commands.txt");
    let rows: Vec<_> =
        table.lines().filter(|row| !row.is_empty() && !row.starts_with('#')).collect();
    assert_no_failures(&failures(&rows, |row| {
        let columns: Vec<_> = row.split('|').map(str::trim).collect();
        let [arguments, status, files, words] = columns[..] else { panic!("a bad row: {row}") };
        let scratch = with_files();
        let outcome = scratch.minicc_with(arguments).outcome();
        let (written, text) = (written_files(&scratch), outcome.text());
        let is_kept = outcome.end == End::Status(status.parse().unwrap())
            && written == files
            && words.split_whitespace().all(|word| text.contains(word));
        if is_kept { Ok(()) } else { Err(format!("{row}\nwrites [{written}], with {outcome}")) }
    }));
}

#[test]
fn every_symbol_of_the_runtime_resolves() {
    let scratch = Scratch::new();
    let symbols = RUNTIME_SYMBOLS.split_whitespace();
    let table: String = symbols.map(|symbol| format!(".quad {symbol}\n")).collect();
    scratch.write("table.s", format!(".data\n{table}{EMPTY_ASSEMBLY}"));
    scratch.write("prog.c", "int main() { putchar('a'); return malloc(8) == sbrk(8); }");
    for mode in ["-pie", "-no-pie", "-static"] {
        let run = scratch.minicc_with("-std=mini-c --run prog.c table.s").arg(mode).succeed();
        assert_eq!(run.text(), "a");
    }
    scratch.minicc_with("-std=mini-c prog.c").succeed();
    scratch.minicc_with("--print-runtime -o runtime.c").succeed();
    scratch.command("gcc").args(["-O2", "prog.s", "table.s", "runtime.c", "-o", "prog"]).succeed();
    assert_eq!(scratch.program("prog").succeed().text(), "a");
}

#[test]
fn a_static_program_may_replace_malloc_alone() {
    let scratch = Scratch::new();
    let pool = "_Alignas(16) static char pool[1 << 20]; unsigned long used;
        void *malloc(unsigned long n) { n = (n + 15) & -16; used += n; return pool + used - n; }";
    scratch.write("pool.c", pool);
    let main = "#include <stdlib.h>\nextern unsigned long used;
        #include <stdio.h>
        int main(void) {
            unsigned long old = used;
            if (!malloc(32) || used != old + 32) return 1;
            return fclose(fopen(\"/dev/null\", \"r\"));
        }";
    scratch.write("main.c", main);
    scratch.minicc_with("-std=c11 -static --run pool.c main.c").succeed();
    scratch.minicc_with("-std=c11 -c pool.c main.c").succeed();
    scratch.minicc_with("-static --run pool.o main.o").succeed();
    let twice = scratch.minicc_with("-static -o prog pool.o pool.c main.o").outcome();
    assert!(!twice.succeeded() && twice.stderr.contains("multiple definition"), "{twice}");
    scratch.minicc_with("-static -Wl,-z,muldefs --run pool.o pool.c main.o").succeed();
}

#[test]
fn tail_recursion_takes_no_stack_under_the_debuggers_flags() {
    let scratch = Scratch::new();
    let source = "int odd(int n);
        int even(int n) { if (n == 0) return 0; return odd(n - 1); }
        int odd(int n) { if (n == 0) return 1; return even(n - 1); }
        int main() { return even(10000000); }";
    scratch.write("prog.c", source);
    scratch.minicc_with("-O0 -g --run prog.c").succeed();
}

/// The golden tests run these programs. This one keeps them in their folders and as they were.
#[test]
fn every_golden_program_is_as_it_was_released() {
    let programs = list("programs.txt");
    let rows: Vec<_> = programs.lines().collect();
    assert_eq!(rows.len(), 90);
    assert_no_failures(&failures(&rows, |row| {
        let (digest, name) = row.split_once(' ').unwrap();
        let is_kept = format!("{:016x}", digest_of_program(name)) == digest;
        if is_kept { Ok(()) } else { Err(format!("tests/golden/{name} is changed or gone")) }
    }));
}

/// FNV-1a of the source, header, input and output. A comment counts only if it is a directive
/// that changes how the program is built or must end.
fn digest_of_program(name: &str) -> u64 {
    let path = project_path("tests/golden").join(name);
    let read = |extension| fs::read(path.with_extension(extension)).unwrap_or_default();
    let directives = ["// flags:", "// status:", "// trap:"];
    let counts = |line: &&[u8]| {
        !line.starts_with(b"//")
            || directives.iter().any(|start| line.starts_with(start.as_bytes()))
    };
    let source = read("c");
    let lines: Vec<_> = source.split_inclusive(|&byte| byte == b'\n').filter(counts).collect();
    let bytes = [lines.concat(), read("h"), read("in"), read("out")].concat();
    let mix = |digest: u64, byte| (digest ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.into_iter().fold(0xcbf2_9ce4_8422_2325, mix)
}

fn list(name: &str) -> String {
    fs::read_to_string(project_path("tests/release").join(name)).unwrap()
}

fn with_files() -> Scratch {
    let scratch = Scratch::new();
    FILES.iter().for_each(|(name, text)| scratch.write(name, text));
    scratch
}

#[track_caller]
fn assert_all_accepted(lines: Vec<String>) {
    let scratch = with_files();
    assert_no_failures(&failures(&lines, |flags| {
        let outcome = scratch.minicc_with(&format!("{flags} plain.c -o /dev/null")).outcome();
        if outcome.succeeded() { Ok(()) } else { Err(format!("{flags}: {outcome}")) }
    }));
}

/// Checks that the flag prints a line that starts with each name of the list, and gives the list.
#[track_caller]
fn assert_listed<'a>(names: impl Iterator<Item = &'a str>, flag: &str) {
    let printed = Scratch::new().minicc_with(flag).succeed().text();
    let listed: Vec<_> =
        printed.lines().filter_map(|line| line.split_whitespace().next()).collect();
    let lost: Vec<_> = names.filter(|name| !listed.contains(name)).collect();
    assert!(lost.is_empty(), "{flag} has lost {lost:?}");
}

/// Each file that is new or changed, with its kind, as in `a.o:object b.s:assembly`.
fn written_files(scratch: &Scratch) -> String {
    let found = scratch.command("find").args(["-type", "f", "-printf", "%P\n"]).succeed().text();
    let describe = |name| {
        let bytes = fs::read(scratch.path(name)).unwrap();
        let kind = match bytes.strip_prefix(b"\x7fELF") {
            _ if FILES.iter().any(|file| (file.0, file.1.as_bytes()) == (name, &bytes)) => {
                return None;
            }
            Some(header) if header[12] == 1 => "object",
            Some(_) => "linked",
            None if bytes.starts_with(b"<") => "text",
            None if String::from_utf8_lossy(&bytes).contains(".globl") => "assembly",
            None => "text",
        };
        Some(format!("{name}:{kind}"))
    };
    let mut files: Vec<_> = found.lines().filter_map(describe).collect();
    files.sort();
    files.join(" ")
}
