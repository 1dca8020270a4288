//! `--registers=K`, and `--verify` on functions of a size that a quadratic check could not finish.

use std::fmt::Write;

use crate::support::{End, Execute, Scratch};

/// Each register under its 64-bit name, in the order in which `--registers` adds them.
const REGISTERS: &str = "rax rdx rcx rbx rsi rdi r12 r8 r9 r13 r10 r11 r14 r15 rbp";

/// A function without arguments or calls, in whose loop `count` values are live.
fn pressure(count: usize, branches: usize) -> String {
    let mut source = "long seed = 1, rounds = 3;\nint main() {\n".to_owned();
    (0..count).for_each(|it| writeln!(source, "long v{it} = seed + {it};").unwrap());
    source += "for (long round = 0; round < rounds; round++) {\n";
    for branch in 0..branches {
        let (this, next) = (branch % count, (branch + 1) % count);
        writeln!(source, "if (v{next} > {branch}) v{this} = v{this} - v{next} / 2;").unwrap();
    }
    source += "}\nlong sum = 0;\n";
    (0..count).for_each(|it| writeln!(source, "sum = sum ^ v{it};").unwrap());
    source + "return sum & 127;\n}\n"
}

/// What `pressure` returns.
fn result(count: usize, branches: usize) -> End {
    let mut values: Vec<i64> = (1..).take(count).collect();
    for branch in (0..3).flat_map(|_| 0..branches) {
        let next = values[(branch + 1) % count];
        if next > branch as i64 {
            values[branch % count] -= next / 2;
        }
    }
    End::Status((values.iter().fold(0, |sum, value| sum ^ value) & 127) as i32)
}

#[test]
fn code_uses_the_first_k_registers_and_spills_the_rest() {
    let scratch = Scratch::new();
    scratch.write("prog.c", pressure(20, 20));
    let mut most_spill_code = usize::MAX;
    for count in [3, 4, 6, 10, 15] {
        let flags = format!("--verify --registers={count} prog.c");
        let assembly = scratch.minicc_with(&format!("{flags} -o -")).succeed().text();
        let is_used = |name: &&str| assembly.contains(&format!("%{name}"));
        let used: Vec<_> = REGISTERS.split(' ').filter(is_used).collect();
        assert_eq!(used, REGISTERS.split(' ').take(count).collect::<Vec<_>>());
        let spill_code = assembly.matches("(%rsp)").count();
        assert!(0 < spill_code && spill_code <= most_spill_code, "{count}: {assembly}");
        most_spill_code = spill_code;
        assert_eq!(scratch.minicc_with(&format!("{flags} --run")).outcome().end, result(20, 20));
    }
}

#[test]
fn a_huge_function_is_verified() {
    let scratch = Scratch::new();
    scratch.write("prog.c", pressure(1000, 5000));
    let outcome = scratch.minicc_with("--verify -O0 --interp-ltl prog.c").outcome();
    assert_eq!(outcome.end, result(1000, 5000), "{outcome}");
}
