// A counter and its truncation share a spill slot, and both are saved around a call.
// flags: -O1 --registers=3
#include <stdio.h>

static int table[16];
static unsigned char last[16];
static volatile int seed = 11;

static unsigned char descend(int n)
{
    if (n < 1)
        return (1 >> n) == (table[n] & 1) ? 1 : 0;
    return descend(n - 1);
}

int main(void)
{
    unsigned count = (unsigned)seed % 3 + 1;
    for (long long i = 1; i < count; i++) {
        descend(i);
        last[0] = i;
    }
    printf("%d\n", last[0]);
    return 0;
}
