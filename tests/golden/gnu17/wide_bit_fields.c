/* As in gcc, arithmetic on a bit-field that is wider than int wraps at the field's width. */
#include <stdio.h>

static struct { unsigned long u33 : 33, u40 : 40, u32 : 32, u20 : 20; long s40 : 40; } s = {1UL << 32, 0xff00000001, 1, 1, -5};

int main(void) {
    printf("%lx %lx %lx\n", (unsigned long)(s.u33 + s.u33), (unsigned long)(s.u33 * 2L), (unsigned long)(s.u33 + s.u40));
    printf("%lx %lx %lx\n", (unsigned long)(s.u40 << 8 | s.u40 >> 32), (unsigned long)-s.u33, (unsigned long)~s.u40);
    printf("%lx %lx\n", (unsigned long)s.u40 << 8, (unsigned long)(s.u40 + -2));
    printf("%ld %ld %ld\n", (long)(s.u32 - 2), (long)(s.u20 - 2), (long)(s.s40 / 2));
    s.u40 += s.u40;
    printf("%lx %d\n", (unsigned long)s.u40, s.s40 < s.u33);
    return 0;
}
