// Promotions, the usual arithmetic conversions, casts, and the types of literals.
#include <limits.h>
#include <stdio.h>

#define TYPE(e) _Generic((e), _Bool: "bool", char: "char", signed char: "schar", unsigned char: "uchar", \
    short: "short", unsigned short: "ushort", int: "int", unsigned: "uint", long: "long", \
    unsigned long: "ulong", long long: "llong", unsigned long long: "ullong", default: "other")

static void narrow(long long n)
{
    printf("%d %d %d %d %d %d %u %lu\n", (_Bool)n, (char)n, (unsigned char)n, (short)n, (unsigned short)n,
           (int)n, (unsigned)n, (unsigned long)(int)n);
}

int main(void)
{
    volatile signed char c = -1;
    volatile unsigned char uc = 200;
    volatile unsigned short us = 65535;
    volatile unsigned u = 1;
    volatile long l = -1;
    printf("%s %s %s %s %s %s\n", TYPE(c), TYPE(+c), TYPE(us * uc), TYPE(u + c), TYPE(u + l), TYPE(1UL + 1LL));
    printf("%s %s %s %s %s\n", TYPE(uc << l), TYPE(l < u), TYPE(c ? u : l), TYPE((l, uc)), TYPE(uc = 1));
    printf("%s %s %s %s %s %s\n", TYPE(2147483647), TYPE(2147483648), TYPE(0x80000000), TYPE(0x8000000000000000),
           TYPE('a'), TYPE(1ull));
    printf("%d %d %d %d\n", c < u, l < u, c < uc, (unsigned long)c == ULONG_MAX);
    printf("%d %d %u %ld %ld\n", uc + uc, ~uc, -u, (long)-u, -(long)u);
    printf("%u %d %u %ld\n", c / (u + 1), c / 2, c % (u + 6), l >> 63);
    narrow(l);
    narrow(0x100000000 * u);
    narrow(0x1234567880808080 * u);
    return 0;
}
