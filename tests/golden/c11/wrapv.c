// Under -fwrapv a 32-bit int wraps, even where it is widened or counts a loop.
// flags: -fwrapv
#include <limits.h>
#include <stdio.h>

static long widened(int n) { return n + 1; }
static int halved(int n) { return n * 2 / 2; }

static long sum_across_the_edge(int from)
{
    long total = 0;
    for (int i = from; i != INT_MIN + 3; i++)
        total += i;
    return total;
}

int main(void)
{
    volatile int max = INT_MAX;
    int n = max, doublings = 0;
    for (int power = 1; power > 0; power *= 2)
        doublings++;
    printf("%ld %d %d %d %d %ld\n", widened(n), halved(n), n + 1 > n, -(n + 1) < 0, doublings, sum_across_the_edge(n - 4));
    return 0;
}
