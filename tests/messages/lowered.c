void release(int *);
_Atomic int counter;

int scopes(int n) {
    int held __attribute__((cleanup(release))) = 0;
    for (;;) {
        long row[n];
        if (sizeof row > 64) break;
    }
    return held;
}

double numbers(float x, double _Complex z, __int128 wide) {
    counter += 2;
    return x * 0.1L + __imag__(z * 2) + (wide ?: 1);
}

void jumps(int n) {
    switch (({ int twice = 2 * n; twice; })) {
    case 1 ... 2: goto *&&end;
    case 1000 ... 9000: end:;
    }
}
