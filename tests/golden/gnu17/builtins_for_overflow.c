// Checked arithmetic, for each mix of types and the numbers near their limits.
int printf(const char *, ...);

typedef unsigned char u8;
typedef unsigned long u64;
typedef __int128 i128;
typedef unsigned __int128 u128;

_Static_assert(__builtin_add_overflow_p(2147483647, 1, 0) && !__builtin_add_overflow_p(2147483647, 1, 0u), "");
_Static_assert(__builtin_mul_overflow_p(-1, 1, 0ul) && !__builtin_sub_overflow_p(0u, 128, (signed char)0), "");

static u128 values[14];
static u64 hash;
static int overflows;

static void note(_Bool overflowed, u128 result) {
    hash = (hash * 31 + overflowed) * 31 + (u64)result + (u64)(result >> 64);
    overflows += overflowed;
}

#define MIX(A, B, R) do {                                               \
    hash = overflows = 0;                                               \
    for (int i = 0; i < 14 * 14; i++) {                                 \
        A a = values[i / 14]; B b = values[i % 14]; R r; _Bool over;    \
        over = __builtin_add_overflow(a, b, &r); note(over, r);         \
        over = __builtin_sub_overflow(a, b, &r); note(over, r);         \
        over = __builtin_mul_overflow(a, b, &r); note(over, r);         \
    }                                                                   \
    printf(#A ", " #B " -> " #R ": %d %lx\n", overflows, hash);         \
} while (0)

int main(void) {
    static const int widths[] = {1, 7, 31, 32, 63, 64, 127};
    for (int i = 0; i < 7; i++) {
        values[2 * i] = (u128)1 << widths[i];
        values[2 * i + 1] = values[2 * i] - 1;
    }
    MIX(int, int, int);
    MIX(unsigned, unsigned, unsigned);
    MIX(long, long, long);
    MIX(u64, u64, u64);
    MIX(u8, signed char, signed char);
    MIX(int, unsigned, u64);
    MIX(unsigned, unsigned, int);
    MIX(long, u64, long);
    MIX(u64, long, u64);
    MIX(u64, u64, i128);
    MIX(i128, i128, i128);
    MIX(u128, u128, u128);
    MIX(i128, u128, int);
    MIX(u128, long, i128);

    int narrow;
    unsigned long long wide;
    struct { int field : 5; } bits = {0};
    printf("%d ", __builtin_sadd_overflow(values[5], 1, &narrow));
    printf("%d ", __builtin_umulll_overflow(values[6], 3, &wide));
    printf("%d %llu ", narrow, wide);
    printf("%d ", __builtin_sub_overflow(narrow, 1, &narrow));
    printf("%d %d\n", __builtin_add_overflow_p((int)values[0], 13, bits.field),
           __builtin_add_overflow_p((int)values[0], 14, bits.field));
}
