//! What `-fopt-info` and the page say of each loop.

use crate::support::{Execute, Scratch};

const LOOPS: &str = "int next(int);
void scales(float *to, float *from, int n) { for (int i = 0; i < n; i++) to[i] = 2 * from[i]; }
void doubles(short *a, int n) { for (int i = 0; i < n; i++) a[i] *= 2; }
float sums(float *a, int n) { float s = 0; for (int i = 0; i < n; i++) s += a[i]; return s; }
void calls(int *a, int n) { for (int i = 0; i < n; i++) a[i] = next(a[i]); }
void strides(int *a, int n) { for (int i = 0; i < n; i++) a[3 * i] += 1; }
void chains(int *a, int n) { for (int i = 1; i < n; i++) a[i] += a[i - 1]; }
int seeks(int *a, int n) { for (int i = 0; i < n; i++) if (a[i] == 7) return i; return -1; }
void divides(int *a, int *restrict b, int n) { for (int i = 0; i < n; i++) a[i] /= b[i]; }
";

fn compile(flags: &str) -> (Scratch, String) {
    let scratch = Scratch::new();
    scratch.write("prog.c", LOOPS);
    let said = scratch.minicc_with(&format!("-std=c11 {flags} prog.c")).succeed().stderr;
    (scratch, said)
}

#[test]
fn each_loop_gets_a_verdict() {
    insta::assert_snapshot!(compile("-fopt-info").1);
    assert_eq!(compile("").1, "");
}

#[test]
fn a_floating_sum_is_reordered_only_on_request() {
    for flag in ["-fassociative-math", "-ffast-math"] {
        assert!(compile(&format!("-fopt-info {flag}")).1.contains("prog.c:4: loop vectorized"));
    }
}

#[test]
fn the_page_gives_the_same_verdicts() {
    let page = compile("--explain -o prog.html").0.read("prog.html");
    assert!(page.contains("Line 3: loop vectorized, 8 iterations at a time"));
    assert!(page.contains("Line 5: loop not vectorized: it calls a function"));
}
