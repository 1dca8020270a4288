// A tiny body is repeated between two tests, where the copies divide the iterations.
// flags: --emit=rtl --after=unroll-partly -fno-vectorize
long repeats(long *a) {
    long sum = 0;
    for (long i = 0; i < 50; i++) sum += a[i];
    return sum;
}

long keeps_an_odd_count(long *a) {
    long sum = 0;
    for (long i = 0; i < 51; i++) sum += a[i];
    return sum;
}
