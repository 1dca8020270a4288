/* Stands in for Csmith's own header, which needs the C library. Each "safe" function gives its
   first operand wherever the operator would be undefined. Only putchar prints, so the interpreters
   can run the program. */
#include <stdint.h>

int putchar(int);
#define printf(...) ((void)0)

static uint64_t checksum;
#define crc32_context checksum
#define crc32_gentab() ((void)0)
#define platform_main_begin() ((void)0)
#define platform_main_end(ignored, verbose) print_checksum()
#define transparent_crc(value, name, verbose) add_to_checksum(value)

static void add_to_checksum(uint64_t value)
{
    checksum = (checksum ^ value) * 0x9e3779b97f4a7c15u;
    checksum ^= checksum >> 29;
}

static void print_checksum(void)
{
    for (int shift = 60; shift >= 0; shift -= 4)
        putchar("0123456789abcdef"[checksum >> shift & 15]);
    putchar('\n');
}

#define SAFE(T, name, kinds, Right, undefined, operator) \
    static inline T safe_##name##_func_##T##_##kinds(T a, Right b) \
    { \
        return (undefined) ? a : (T)(a operator b); \
    }

#define SAFE_SHIFTS(T, left_s, left_u, MAX) \
    SAFE(T, lshift, left_s, int, a < 0 || b < 0 || b > 31 || a > (MAX) >> b, <<) \
    SAFE(T, lshift, left_u, unsigned, a < 0 || b > 31 || a > (MAX) >> b, <<) \
    SAFE(T, rshift, left_s, int, b < 0 || b > 31, >>) \
    SAFE(T, rshift, left_u, unsigned, b > 31, >>)

#define SAFE_SIGNED(T, MIN, MAX) \
    static inline T safe_unary_minus_func_##T##_s(T a) { return a == (MIN) ? a : (T)-a; } \
    SAFE(T, add, s_s, T, b > 0 ? a > (MAX) - b : a < (MIN) - b, +) \
    SAFE(T, sub, s_s, T, b < 0 ? a > (MAX) + b : a < (MIN) + b, -) \
    SAFE(T, mul, s_s, T, \
         b > 0 ? a > (MAX) / b || a < (MIN) / b \
               : b == -1 ? a == (MIN) : b < 0 && (a < (MAX) / b || a > (MIN) / b), *) \
    SAFE(T, div, s_s, T, b == 0 || (a == (MIN) && b == -1), /) \
    SAFE(T, mod, s_s, T, b == 0 || (a == (MIN) && b == -1), %) \
    SAFE_SHIFTS(T, s_s, s_u, MAX)

#define SAFE_UNSIGNED(T, MAX) \
    static inline T safe_unary_minus_func_##T##_u(T a) { return (T)-a; } \
    SAFE(T, add, u_u, T, 0, +) \
    SAFE(T, sub, u_u, T, 0, -) \
    SAFE(T, mul, u_u, T, 0, * 1u *) \
    SAFE(T, div, u_u, T, b == 0, /) \
    SAFE(T, mod, u_u, T, b == 0, %) \
    SAFE_SHIFTS(T, u_s, u_u, MAX)

SAFE_SIGNED(int8_t, INT8_MIN, INT8_MAX)
SAFE_SIGNED(int16_t, INT16_MIN, INT16_MAX)
SAFE_SIGNED(int32_t, INT32_MIN, INT32_MAX)
SAFE_SIGNED(int64_t, INT64_MIN, INT64_MAX)
SAFE_UNSIGNED(uint8_t, UINT8_MAX)
SAFE_UNSIGNED(uint16_t, UINT16_MAX)
SAFE_UNSIGNED(uint32_t, UINT32_MAX)
SAFE_UNSIGNED(uint64_t, UINT64_MAX)
