// libgcc's functions for complex numbers and 128-bit integers, which the interpreters have their
// own copies of.
#include <complex.h>
#include <math.h>
#include <stdio.h>

static volatile double parts[][4] = {
    {1, 2, 3, -4}, {0.1, -0.7, 5, 0.3}, {1, 1, 0, 0}, {INFINITY, NAN, 1, 1}, {1, 2, INFINITY, -INFINITY},
    {NAN, 1, 2, 3},
};

// The sign of a NaN is not promised.
static void show(long double _Complex z)
{
    printf(" (%.17Lg %.17Lg)", isnan(creall(z)) ? NAN : creall(z), isnan(cimagl(z)) ? NAN : cimagl(z));
}

#define TRY(type, p)                             \
    do {                                         \
        type _Complex x, y;                      \
        __real__ x = p[0], __imag__ x = p[1];    \
        __real__ y = p[2], __imag__ y = p[3];    \
        show(x * y), show(x / y), putchar('\n'); \
    } while (0)

static void show_wide(unsigned __int128 n)
{
    printf("%lx:%016lx ", (unsigned long)(n >> 64), (unsigned long)n);
}

int main(void)
{
    for (int i = 0; i < 6; i++) {
        TRY(float, parts[i]);
        TRY(double, parts[i]);
        TRY(long double, parts[i]);
    }

    volatile __int128 large = -((__int128)0x123456789abcdef1 << 60) - 12345, small = 1000000007;
    volatile unsigned __int128 huge = large;
    show_wide(large / small), show_wide(large % small), show_wide(huge / small), show_wide(huge % small);
    volatile float single[] = {large, huge};
    volatile double twice[] = {large, huge};
    volatile long double extended[] = {large, huge};
    printf("\n%a %a %a %a %La %La\n", single[0], single[1], twice[0], twice[1], extended[0], extended[1]);
    show_wide((__int128)single[0]), show_wide((__int128)twice[0]), show_wide((__int128)extended[0]);
    show_wide(single[1]), show_wide(twice[1]), show_wide(extended[1]);
    putchar('\n');
}
