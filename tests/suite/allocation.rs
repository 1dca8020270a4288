//! The register allocator: both classes under pressure, and what it must leave alone.

use std::collections::HashSet;

use crate::support::{Execute, Scratch, project_path};

fn emit(flags: &str, source: &str) -> String {
    let scratch = Scratch::new();
    scratch.write("prog.c", source);
    scratch.minicc_with(&format!("-std=gnu17 --verify {flags} prog.c -o out")).succeed();
    scratch.read("out")
}

fn agrees_with_gcc_on_few_registers(name: &str) {
    let (scratch, source) = (Scratch::new(), project_path(&format!("tests/allocation/{name}.c")));
    scratch.command("gcc").arg(&source).args(["-o", "expected"]).succeed();
    let expected = scratch.program("expected").outcome().text().to_string();
    for flags in ["-O0 --registers=3", "-O2 --registers=3", "-O2 --registers=6", "-O2"] {
        scratch.minicc_with(&format!("-std=gnu17 --verify {flags} -o prog")).arg(&source).succeed();
        assert_eq!(scratch.program("prog").outcome().text(), expected, "{flags}");
    }
}

#[test]
fn floating_values_are_spilled_and_split() {
    agrees_with_gcc_on_few_registers("floating_pressure");
}

#[test]
fn fixed_registers_may_outnumber_the_palette() {
    agrees_with_gcc_on_few_registers("fixed_registers");
}

#[test]
fn only_a_function_with_floating_values_has_sse_rounds() {
    for stage in ["liveness", "interference", "coloring", "interference-dot"] {
        let flags = format!("-O0 --emit={stage}");
        let integer = emit(&flags, "int g(int); int f(int x) { return g(x) + x; }");
        assert!(!integer.contains("SSE") && !integer.contains("%xmm"), "{integer}");
        let floating = emit(&flags, "double f(double x, int n) { return x * n; }");
        assert!(floating.contains("round 1 (SSE)") && floating.contains("round 2"), "{floating}");
    }
}

#[test]
fn a_floating_constant_is_not_saved_across_calls() {
    let source = "double g(double); void f(int n) { while (n--) g(g(1.5) * 1.5); }";
    assert!(emit("--emit=ltl -fno-rematerialize", source).contains("(%rsp)"));
    assert!(!emit("--emit=ltl", source).contains("(%rsp)"));
}

#[test]
fn a_function_that_calls_setjmp_shares_no_spill_slot() {
    let slots = |first_call: &str| {
        let source = format!(
            "int _setjmp(void *), other(void *); double g(void); void use(double);
             void f(void *p) {{ {first_call}(p); use(g() + g()); use(g() * g()); use(g() - g()); }}"
        );
        let assembly = emit("-S", &source);
        let moves = assembly.lines().filter(|line| line.contains("movsd"));
        let operands = moves.flat_map(str::split_whitespace);
        operands.filter(|operand| operand.ends_with("(%rsp)")).collect::<HashSet<_>>().len()
    };
    assert_eq!(slots("other"), 1);
    assert_eq!(slots("_setjmp"), 3);
}

#[test]
fn arrays_of_disjoint_blocks_share_the_frame() {
    let blocks = "{ char text[200]; use(text); }".repeat(50);
    let dump = emit("--emit=ltl", &format!("void use(char *); void f(void) {{ {blocks} }}"));
    assert!(dump.contains("frame of 216 bytes"), "{dump}");
}

#[test]
fn a_wide_sum_of_products_takes_one_instruction_for_each_half() {
    let source = "unsigned __int128 f(unsigned long a, unsigned long b, unsigned __int128 sum) {
        return sum + (unsigned __int128)a * b;
    }";
    let text = emit("-S", source);
    let counts =
        ["mul", "add", "adc", "cmp", "set"].map(|name| text.matches(&format!("\t{name}")).count());
    assert_eq!((counts, text.contains("imul")), ([1, 1, 1, 0, 0], false), "{text}");
}
