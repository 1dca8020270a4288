// A small callee is inlined. A recursive one is not.
static long square(long x) { return x * x; }

long recursive(long n) { return n ? recursive(n - 1) ^ n : 0; }

long inlines_a_small_callee(long a) { return square(a) + 1; }

long keeps_a_recursive_callee(long a) { return recursive(a) + 1; }

// A call through a pointer is inlined once inlining has shown where that points.
static long apply(long (*function)(long), long x) { return function(x); }

long inlines_through_a_pointer(long a) { return apply(square, a); }
