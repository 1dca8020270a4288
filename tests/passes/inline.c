// A small callee is inlined. A recursive one is not.
static long square(long x) { return x * x; }

long recursive(long n) { return n ? recursive(n - 1) ^ n : 0; }

long inlines_a_small_callee(long a) { return square(a) + 1; }

long keeps_a_recursive_callee(long a) { return recursive(a) + 1; }
