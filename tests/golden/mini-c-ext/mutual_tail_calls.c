// Tail calls to other functions, direct or not, use no stack wherever the arguments fit.
// not interpreted: it runs too long for a debug build
// unlike gcc: without optimization, its tail calls use stack
#include <stdio.h>

int is_odd(int n);
int is_even(int n) { if (n == 0) return 1; return is_odd(n - 1); }
int is_odd(int n) { if (n == 0) return 0; return is_even(n - 1); }

int pong(int n, int a, int b, int c, int d, int e, int f, int g);
int ping(int n, int a, int b, int c, int d, int e, int f, int g)
{
    if (n == 0)
        return 100 * a + 10 * f + g;
    return pong(n - 1, a, b, c, d, e, g, f);
}
int pong(int n, int a, int b, int c, int d, int e, int f, int g) { return ping(n, a + 1, b, c, d, e, f, g); }

int (*volatile next)(int, int);
int indirect(int n, int total) { if (n == 0) return total; return next(n - 1, total + 2); }

// The callee reads the caller's frame, so this call must keep it.
int sum(const int *pair) { volatile int scratch[4] = { 0 }; return pair[0] + pair[1] + scratch[1]; }
int lend(int n) { int pair[2] = { n, n + 1 }; return sum(pair); }

int main(void)
{
    next = indirect;
    printf("%d %d %d %d\n", is_even(10000001), ping(5000001, 0, 0, 0, 0, 0, 1, 2), indirect(10000000, 0), lend(20));
    return 0;
}
