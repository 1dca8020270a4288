/* More floating values than registers, live through loops and across calls, beside integers. */
#include <stdarg.h>
#include <stdio.h>

#define EACH(DO) \
    DO(0) DO(1) DO(2) DO(3) DO(4) DO(5) DO(6) DO(7) DO(8) DO(9) \
    DO(10) DO(11) DO(12) DO(13) DO(14) DO(15) DO(16) DO(17) DO(18) DO(19)

__attribute__((noinline)) static double half(double x) { return x / 2; }

__attribute__((noinline)) static double crowded(double seed, int rounds)
{
#define DEFINE(k) double d##k = seed + k; float f##k = seed - k; long n##k = rounds + k;
#define UPDATE(k) d##k = d##k * 0.75 + f##k; f##k += n##k * 0.125f; n##k += d##k > k + 0.5;
#define ADD(k) + d##k + f##k + n##k
    EACH(DEFINE)
    for (int round = 0; round < rounds; round++) {
        EACH(UPDATE)
        if (round == 3)
            d7 = half(d11);
    }
    return 0 EACH(ADD);
}

__attribute__((noinline)) static double on_the_stack(
    long a, long b, long c, long d, long e, long f, int g, double r, double s, double t, double u,
    double v, double w, double x, double y, float z, double last, ...)
{
    va_list list;
    va_start(list, last);
    double sum = half(va_arg(list, double));
    va_end(list);
    return sum + a * r + b * s + c * t + d * u + e * v + f * w + g * x + y * z + last;
}

int main(void)
{
    volatile int rounds = 6;
    printf("%a\n", crowded(1.5, rounds));
    printf("%a\n", on_the_stack(1, 2, 3, 4, 5, rounds, 7, .5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5, 8.5f, 9.5, 21.0));
}
