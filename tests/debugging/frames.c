/* Frames of every shape, for a debugger to unwind. `sink` and the pointers keep the calls. */

volatile long sink;

long leaf(long x) { return sink = x + 1; }
long (*volatile opaque)(long) = leaf;

/* Needs its frame on only one path. */
long shrink_wrapped(long x) {
    if (x < 2) return x;
    long first = opaque(x), second = opaque(first);
    return first + second;
}

/* Several pages, which are probed one by one. */
long probed(long x) {
    volatile char buffer[3 * 4096 + 100];
    buffer[x] = 1;
    return opaque(buffer[x]) + x;
}

/* Saves every callee-saved register, spills, and returns from several places. */
long crowded(long x) {
    long a = opaque(x), b = opaque(a), c = opaque(b), d = opaque(c);
    long e = opaque(d), f = opaque(e), g = opaque(f), h = opaque(g);
    switch (x) {
    case 0: return opaque(a) + b;
    case 1: return opaque(c) * d;
    case 2: return opaque(e ^ f);
    case 3: return g - opaque(h);
    case 4: sink = a; break;
    }
    return a + b + c + d + e + f + g + h;
}

long eight(long a, long b, long c, long d, long e, long f, long g, long h) {
    return opaque(a + b + c + d + e + f) + g * h;
}
long (*volatile on_the_stack)(long, long, long, long, long, long, long, long) = eight;

long fibonacci(long n) { return n < 2 ? opaque(n) : fibonacci(n - 1) + fibonacci(n - 2); }

long (*volatile shapes[])(long) = {shrink_wrapped, probed, crowded, fibonacci};

long work(void) {
    for (long x = 0; x < 5; x++)
        for (int shape = 0; shape < 4; shape++) sink = shapes[shape](x);
    return on_the_stack(1, 2, 3, 4, 5, 6, 7, sink) + 1;
}
