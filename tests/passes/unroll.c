// A short loop of known length becomes straight code, once value numbering has folded its tests.
// flags: --emit=rtl -fno-vectorize
long unrolls(long *a) {
    long sum = 0;
    for (long i = 0; i < 3; i++) sum += a[i];
    return sum;
}

long keeps_a_long_loop(long *a) {
    long sum = 0;
    for (long i = 0; i < 1001; i++) sum += a[i];
    return sum;
}
