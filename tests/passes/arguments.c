// flags: --emit=rtl
// A local function is no longer passed what it never uses, or what it always gets.
__attribute__((noinline)) static int scaled(int value, int factor, int unused) {
    return value * factor;
}

int caller(int a, int b) { return scaled(a, 10, b) + scaled(b, 10, a); }

__attribute__((noinline)) int keeps_those_that_other_files_pass(int value, int unused) {
    return value;
}
