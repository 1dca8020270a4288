// unlike gcc: `int` has 64 bits
// The builtins on `int` work on all its bits, and on 32 for a narrower argument.
#include <stdint.h>

int main() {
    int big = 1 << 40, sum;
    uint32_t narrow = 1;
    __builtin_printf("%d %d %d %d\n", big, __builtin_ctz(big), __builtin_clz(big), __builtin_popcount(-big));
    __builtin_printf("%d %x %d\n", __builtin_clz(narrow), __builtin_bswap32(narrow), __builtin_abs(-big));
    __builtin_printf("%d %d\n", __builtin_sadd_overflow(big, big, &sum), __builtin_mul_overflow_p(big, big, 0));
    __builtin_printf("%d %d\n", sum, __builtin_memcmp("a", "b", narrow) < 0);
    return 0;
}
