//! minicc and its runtime assume of the C library and the linker only what those promise. The
//! programs are in `tests/c-library`, and each says what it depends on.

use std::fs;

use signal_hook::consts::SIGABRT;

use crate::support::{End, Execute, Scratch, c_files, installed};

fn with_programs() -> Scratch {
    let scratch = Scratch::new();
    for path in c_files("tests/c-library") {
        scratch.write(path.file_name().unwrap().to_str().unwrap(), fs::read(&path).unwrap());
    }
    scratch
}

#[track_caller]
fn assert_prints(scratch: &Scratch, arguments: &str, output: &str) {
    assert_eq!(scratch.minicc_with(&format!("--run {arguments}")).succeed().text(), output);
}

#[test]
fn output_may_call_the_programs_allocator() {
    let lines = "0123456789abcdefghijklmnopqrstuvwxyz\n".repeat(3);
    assert_prints(&with_programs(), "-std=c11 own_allocator.c", &lines);
}

#[test]
fn another_file_may_define_putchar() {
    assert_prints(&with_programs(), "-std=c11 own_putchar_main.c own_putchar.c", "2\n");
}

#[test]
fn a_library_may_define_putchar() {
    let scratch = with_programs();
    scratch.minicc_with("-std=c11 -fPIC -shared own_putchar.c -o libown.so").succeed();
    assert_prints(&scratch, "-std=c11 -O0 own_putchar_main.c ./libown.so", "2\n");
}

#[test]
fn a_freestanding_program_may_define_memset() {
    let arguments = "-std=c11 -ffreestanding own_memset_main.c own_memset_fill.c";
    assert_prints(&with_programs(), arguments, "ok\n");
}

#[test]
fn every_result_of_the_library_is_widened() {
    assert_prints(&with_programs(), "wide_results.c", "-1 -1 -1 -1 -1 -1 -1\n");
}

#[test]
fn the_result_of_a_programs_own_remove_stays_wide() {
    assert_prints(&with_programs(), "own_remove_main.c own_remove.c", "5000000000\n");
}

#[test]
fn a_hidden_function_is_not_interposed() {
    let scratch = with_programs();
    scratch.minicc_with("-std=c11 -fPIC -shared hidden_library.c -o libhidden.so").succeed();
    assert_prints(&scratch, "-std=c11 hidden_main.c ./libhidden.so", "1\n");
}

#[test]
fn a_fork_handler_may_allocate() {
    let scratch = with_programs();
    let library = ["-fPIC", "-shared", "fork_handler_library.c", "-o", "libfork.so"];
    scratch.command("gcc").args(library).succeed();
    assert_prints(&scratch, "-std=c11 fork_handler_main.c ./libfork.so", "ok\n");
}

#[test]
fn a_program_may_fork_while_threads_use_streams() {
    assert_prints(&with_programs(), "-std=c11 -pthread fork_with_threads.c", "ok\n");
}

#[test]
fn there_is_one_allocator() {
    let scratch = with_programs();
    assert_prints(&scratch, "-std=c11 -static static_trim.c", "ok\n");
    assert_prints(&scratch, "-std=c11 wrapped_malloc.c", "ok\n");
}

#[test]
fn blocks_waste_no_address_space() {
    let scratch = with_programs();
    scratch.minicc_with("-std=c11 address_space.c -o prog").succeed();
    let limited = scratch.command("sh").args(["-c", "ulimit -v 262144 && ./prog"]).succeed();
    assert_eq!(limited.text(), "1000\n");
}

#[test]
fn valgrind_sees_the_heap() {
    let Some(valgrind) = installed(&["valgrind"]) else { return };
    let scratch = with_programs();
    scratch.minicc_with("-g -O0 heap_mistakes.c -o prog").succeed();
    let report = scratch.command(valgrind).args(["--leak-check=full", "./prog"]).outcome().stderr;
    for mistake in ["Invalid write", "Invalid read", "Invalid free", "100 bytes in 1 blocks"] {
        assert!(report.contains(mistake), "no {mistake:?} in {report}");
    }
}

/// With the 64-bit `int`, the overflow reaches the allocator's own data and is caught first.
#[test]
fn a_double_free_stops_the_program() {
    let scratch = with_programs();
    for (dialect, words) in [("-std=c11", "double free"), ("-std=mini-c-ext", "malloc")] {
        let outcome = scratch.minicc().args([dialect, "-O0", "--run", "heap_mistakes.c"]).outcome();
        assert!(outcome.end == End::Signal(SIGABRT) && outcome.stderr.contains(words), "{outcome}");
    }
}
