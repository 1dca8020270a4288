// A gigabyte of zeros costs nothing, and frames may be far larger than a page.
// interpreted once: that takes seconds
#include <stdio.h>

static char gigabyte[1 << 30];
static int mostly_zero[100000] = { 1, [99999] = 2 };

static long large_frame(int depth, long a, long b, long c, long d, long e, long on_the_stack)
{
    int numbers[200000];
    char after = 'x';
    for (int i = 0; i < 200000; i++)
        numbers[i] = i ^ depth;
    long total = depth ? large_frame(depth - 1, b, c, d, e, on_the_stack, a) : 0;
    for (int i = 0; i < 200000; i += 999)
        total += numbers[i];
    return total + after + on_the_stack;
}

int main(void)
{
    volatile long last = sizeof gigabyte - 1;
    gigabyte[last] = 7;
    printf("%d %d %d\n", gigabyte[0], gigabyte[(1 << 30) - 1], mostly_zero[0] + mostly_zero[500] + mostly_zero[99999]);
    printf("%ld\n", large_frame(3, 1, 2, 3, 4, 5, 6));
    return 0;
}
