// Indices that are linear in a counter, also where a part of them would overflow if it were
// computed on an iteration that does not use it, or wraps on purpose.
#include <limits.h>
#include <stdio.h>

static long cells[64];
static volatile int eight = 8, huge = INT_MAX - 3;

static long column(int n, int j) {
    long sum = 0;
    for (int k = n - 1; k >= 0; k--) sum = sum * 3 + cells[k * n + j];
    return sum;
}

static long two_counters(int n) {
    long sum = 0;
    for (int i = 0, j = n; i < j; i++, j--) sum = sum * 3 + cells[j * 3 - i * 2 + n];
    return sum;
}

static long only_at_first(int large, int n) {
    long sum = 0;
    for (int i = 0; i < n; i++)
        if (i < 2) sum += (long)(large * i) + (long)(large + i);
    return sum;
}

static long wrapping(unsigned start, int n) {
    long sum = 0;
    for (unsigned i = 0; i < (unsigned)n; i++) sum += (int)(start + i) / 2 + (long)(int)(start * i);
    return sum;
}

static long from_far_away(int large, int n) {
    long sum = 0;
    for (int i = large - n; i < large; i++) sum = sum * 3 + cells[i - (large - n)] + cells[large - i];
    return sum;
}

int main(void) {
    for (int i = 0; i < 64; i++) cells[i] = i * i - 40;
    printf("%ld %ld\n", column(eight, 3), two_counters(eight));
    printf("%ld %ld\n", only_at_first(huge, eight), wrapping(huge, eight));
    printf("%ld\n", from_far_away(huge, eight));
    return 0;
}
