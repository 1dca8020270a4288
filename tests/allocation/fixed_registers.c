/* Instructions that need more fixed registers than --registers=3 leaves to the allocator. */
#include <stdio.h>

struct large { long words[40]; };

__attribute__((noinline)) static long many_operands(long *p, double *q, long kept)
{
    long a = p[0], b = p[1] + 1, c = p[2] * 3, d = 0x123456789a, e = p[4], f = p[5], g = p[6], h;
    double w = q[0], x = q[1] * 2, y = 0.5, z = q[3];
    __asm__("addq %1, %0; addq %2, %1; addq %3, %2; addq %4, %3; addq %5, %4; addq %6, %5\n\t"
            "addq %12, %6; movq %6, %7; addsd %9, %8; addsd %10, %9; addsd %11, %10"
            : "+a"(a), "+b"(b), "+c"(c), "+d"(d), "+S"(e), "+D"(f), "+r"(g), "=&r"(h),
              "+x"(w), "+x"(x), "+x"(y), "+x"(z)
            : "m"(p[7])
            : "r11", "xmm7");
    p[0] = a, p[1] = b, q[0] = w;
    return c + 2 * d + 3 * e + 5 * f + 7 * g + 11 * h + (long)(x * y * z) + kept;
}

__attribute__((noinline)) static long atomics_and_copies(struct large *to, struct large *from, long *p, long kept)
{
    long expected = p[1];
    *to = *from;
    __atomic_compare_exchange_n(&p[kept & 1], &expected, to->words[39] + kept, 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST);
    return expected + p[1] + kept + (long)((long double)kept / 4 * from->words[39]);
}

int main(void)
{
    long integers[] = { 1, 2, 3, 4, 5, 6, 7, 8 };
    double reals[] = { 1.25, 2.25, 3.25, 4.25 };
    struct large first = { .words[39] = 42 }, second;
    volatile long kept = 101;
    printf("%ld\n", many_operands(integers, reals, kept));
    printf("%ld %ld %g\n", integers[0], integers[1], reals[0]);
    printf("%ld\n", atomics_and_copies(&second, &first, integers, kept));
}
