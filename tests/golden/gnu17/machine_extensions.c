// The instructions that this processor has beyond the baseline give the same results.
// flags: -march=native
#include <stdio.h>

int main(void) {
    static volatile unsigned long samples[] = {1, 0x80000000, 0x8000000000000001, 0x0123456789abcdef, -1};
    for (int i = 0; i < 5; i++) {
        unsigned long x = samples[i];
        unsigned low = x;
        int n = 7 * i + 1;
        printf("%d %d %d %d %d\n", __builtin_popcountl(x), __builtin_popcount(low), __builtin_clzl(x), __builtin_clz(low), __builtin_ctzl(x));
        printf("%lx %lx %lx %x %x %x\n", x << n, x >> n, (long)x >> n, low << n, low >> n, (int)low >> n);
    }
}
