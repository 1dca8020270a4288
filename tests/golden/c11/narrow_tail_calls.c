// A conditional promotes a narrow result, and `return` converts it back: still a tail call.
// unlike gcc: without optimization, its tail calls use stack
// not interpreted: too slow
#include <stdbool.h>
#include <stdio.h>

static bool is_odd(long n);
static bool is_even(long n) { return n ? is_odd(n - 1) : true; }
static bool is_odd(long n) { return n ? is_even(n - 1) : false; }

static signed char down(long n, int last) { return n ? (n--, down(n, last)) : last; }
static bool truth(int n) { return n < 0 ? down(0, 256) : n; }

int main(void)
{
    printf("%d %d %d %d\n", is_even(20000000), down(20000000, 384), truth(-1), truth(256));
    return 0;
}
