// Arithmetic and conversions on values that the optimizer cannot see.
#include <stdio.h>
#include <string.h>

#define NOINLINE __attribute__((noinline))
#define DEFINE(name, type, absolute)                                                         \
    NOINLINE void name(type a, type b, int small, long large) {                              \
        printf("%Lg %Lg %Lg %Lg", (long double)(a + b), (long double)(a - b),                \
               (long double)(a * b), (long double)(a / b));                                  \
        printf(" %Lg %Lg", (long double)-a, (long double)absolute(b));                       \
        printf(" %d %ld %a %a", (int)a, (long)b, (float)a, (double)b);                       \
        printf(" %.1Lf %.1Lf\n", (long double)(type)small, (long double)(type)large);        \
    }
DEFINE(floats, float, __builtin_fabsf)
DEFINE(doubles, double, __builtin_fabs)
DEFINE(long_doubles, long double, __builtin_fabsl)

NOINLINE long bits_of(double number) {
    long bits;
    memcpy(&bits, &number, sizeof bits);
    return bits;
}

NOINLINE float from_bits(int bits) {
    union { int bits; float number; } both = {bits};
    return both.number;
}

// The second operand is also where the result goes.
NOINLINE double alternate(double x, int rounds) {
    while (rounds--) x = 1 / (3 - x);
    return x;
}

// More values than registers, and all of them live across a call.
NOINLINE double crowd(const double *v) {
#define FOUR(a, b, c, d, i) double a = v[i] * 2, b = v[i] + 1, c = v[i + 1] - a, d = b / 4;
    FOUR(a, b, c, d, 0) FOUR(e, f, g, h, 1) FOUR(i, j, k, l, 2) FOUR(m, n, o, p, 3)
    FOUR(q, r, s, t, 4)
    double u = alternate(a, 1);
    return a * t + b * s + c * r + d * q + e * p + f * o + g * n + h * m + i * l + j * k + u;
}

int main(void) {
    floats(7.75f, -2.5f, -16777217, 9007199254740993);
    doubles(7.75, -2.5e10, -16777217, 9007199254740993);
    long_doubles(-7.75L, 2.5e18L, -16777217, 9007199254740993);
    doubles(0.0, -1, 0, 0);
    printf("%lx %g %.9f\n", bits_of(-2), from_bits(0x3fc00000), alternate(0.5, 20));
    printf("%.6f\n", crowd((double[]){1, 2, 3.5, 5, 8, 13}));
}
