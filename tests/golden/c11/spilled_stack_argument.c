// A spilled argument stays where it arrived. A copy of it that is spilled later must go elsewhere.
// flags: --registers=3
#include <stdio.h>

static unsigned mix(unsigned a, unsigned b, int c, int d, int e, int f, unsigned last)
{
    unsigned x = (last & 13) * ((a & 15) + 1);
    unsigned y = (last ^ 7) * ((last & 15) + 1);
    unsigned z = (b + 13) * ((last & 15) + 1);
    return x + y + z * last;
}

int main(void)
{
    unsigned (*volatile call)(unsigned, unsigned, int, int, int, int, unsigned) = mix;
    printf("%u\n", call(6, 2, 3, 4, 5, 6, 100));
    return 0;
}
