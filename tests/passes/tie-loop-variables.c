// Under pressure, a variable that goes round a loop keeps one register or one slot. Values that
// are live together are never tied.
// flags: --emit=ltl --registers=5
long one_place_each(long *p, long n) {
    long a = 0, b = 0, c = 0;
    do {
        long x = p[n];
        a += x;
        b += x * x;
        c += x * n;
    } while (--n);
    return a / b + c;
}

long keeps_the_moves_of_a_swap(long a, long b) {
    do {
        long sum = a + b;
        a = b;
        b = sum;
    } while (b < 100);
    return a;
}
