// Counting bits and swapping bytes, as constants and at run time.
int printf(const char *, ...);

_Static_assert(__builtin_clz(1) == 31 && __builtin_clzll(1) == 63 && __builtin_ctz(48) == 4, "");
_Static_assert(__builtin_ffs(0) == 0 && __builtin_clrsb(-1) == 31 && __builtin_parityl(7) == 1, "");
_Static_assert(__builtin_bswap16(0x1234) == 0x3412 && sizeof __builtin_bswap16(0) == 2, "");
static char table[__builtin_popcount(0xf0f)];

int main(void) {
    static volatile long values[] = {1, -1, 96, -96, 0x80000000, 0x0123456789abcdef, -0x7fffffffffffffff};
    for (int i = 0; i < 7; i++) {
        long x = values[i];
        printf("%d %d %d %d %d %d | ", __builtin_clz(x), __builtin_ctz(x), __builtin_ffs(x),
               __builtin_clrsb(x), __builtin_popcount(x), __builtin_parity(x));
        printf("%d %d %d %d %d %d | ", __builtin_clzl(x), __builtin_ctzll(x), __builtin_ffsl(x),
               __builtin_clrsbll(x), __builtin_popcountl(x), __builtin_parityll(x));
        unsigned __int128 wide = __builtin_bswap128((unsigned __int128)x << 64 | 0xab);
        printf("%x %x %lx %lx %lx %ld\n", __builtin_bswap16(x), __builtin_bswap32(x), __builtin_bswap64(x),
               (long)(wide >> 64), (long)wide, __builtin_labs(x));
    }
    int count = 8;
    int first = __builtin_ffs(count++);
    printf("%d %d %d %zu\n", first, count, __builtin_ffs(values[0] - 1), sizeof table);
}
