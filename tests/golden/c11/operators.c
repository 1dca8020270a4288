// Every operator, on values that are unknown until the program runs.
#include <stdio.h>

static int calls;
static int *counted(int *p) { calls++; return p; }

static void binary(int a, int b)
{
    printf("%d %d %d %d %d | %d %d %d %d | %d %u %u\n", a + b, a - b, a * b, a / b, a % b, a & b, a | b, a ^ b, ~a,
           a >> (b & 31), (unsigned)a >> (b & 31), (unsigned)a << (b & 31));
}

static unsigned rotate(unsigned x, int n) { return x << n | x >> (-n & 31); }
static unsigned long rotate_wide(unsigned long x) { return x >> 13 | x << 51; }

int main(void)
{
    volatile int seven = 7;
    binary(100 * seven, 9);
    binary(-100 * seven, 9);
    binary(seven, -33);
    printf("%x %x %lx\n", rotate(0x80000001, seven), rotate(0xabc, seven - 7), rotate_wide(seven));

    int x = seven;
    x += 5; x *= 9; x -= 1; x /= 2; x %= 31; x <<= 4; x |= 3; x ^= 0x55; x &= ~2; x >>= 1;
    int before = x++, after = ++x;
    printf("%d %d %d\n", before, after, x);
    *counted(&x) += 2;
    (*counted(&x))--;
    --*counted(&x);
    printf("%d %d\n", x, calls);
    printf("%d %d\n", (x = 3, x + 1), seven < 3 ? 1 : seven < 8 ? 2 : 3);
    printf("%zu\n", sizeof(x++) + sizeof *counted(&x));
    seven ? (void)x++ : (void)0;
    printf("%d %d\n", x, calls);
    return 0;
}
