// Each operator on vectors gives in every lane what it gives on scalars.
#include <stdio.h>

#define VECTOR(type, size) type __attribute__((vector_size(size)))
#define COUNT(v) (int)(sizeof(v) / sizeof((v)[0]))

static const long long samples[] = {1, -1, 7, -128, 127, 100, -32768, 3, 65535, -77, 2147483647, 5, -2147483647, 9, 255, 12, -3};
static int checked;

static void expect(int holds, const char *type, const char *what, int lane) {
    checked++;
    if (!holds)
        printf("%s: %s is wrong in lane %d\n", type, what, lane);
}

#define CHECK(T, vector, scalar) do { \
        __typeof__(vector) result = (vector); \
        for (int i = 0; i < COUNT(result); i++) \
            expect(result[i] == (__typeof__(result[0]))(scalar), #T, #vector, i); \
    } while (0)

/* W is the type in which scalars wrap as the lanes do. */
#define ANY(T, W) \
    VECTOR(T, size) a, b, c; \
    for (int i = 0; i < COUNT(a); i++) \
        a[i] = samples[i % 17], b[i] = i % 3 ? samples[(i * 5 + 2) % 17] | 2 : a[i] ? a[i] : 1; \
    CHECK(T, a + b, (W)a[i] + b[i]); \
    CHECK(T, a - 3, (W)a[i] - 3); \
    CHECK(T, a * b, (W)a[i] * b[i]); \
    CHECK(T, 100 / (b * 0 + 7), (T)100 / 7); \
    CHECK(T, -a, -(W)a[i]); \
    CHECK(T, a == b, -(a[i] == b[i])); \
    CHECK(T, a != b, -(a[i] != b[i])); \
    CHECK(T, a < b, -(a[i] < b[i])); \
    CHECK(T, a <= b, -(a[i] <= b[i])); \
    CHECK(T, a > b, -(a[i] > b[i])); \
    CHECK(T, a >= 5, -(a[i] >= 5)); \
    CHECK(T, (c = a, c *= b), (W)a[i] * b[i]); \
    CHECK(T, (c = a, c++), a[i]); \
    CHECK(T, (c = a, --c), (W)a[i] - 1);

#define FLOATING(T, bytes) { enum { size = bytes }; ANY(T, T) CHECK(T, a / b, a[i] / b[i]); }
#define INTEGER(T, bytes) { enum { size = bytes }; ANY(T, unsigned __int128) \
    CHECK(T, a % (b | 1) , a[i] % (T)(b[i] | 1)); \
    CHECK(T, (a & b) | (~a ^ 6), (a[i] & b[i]) | (~a[i] ^ 6)); \
    CHECK(T, a << 3, (unsigned __int128)a[i] << 3); \
    CHECK(T, a >> (b[0] & 7), a[i] >> (b[0] & 7)); \
    CHECK(T, a >> (b & 7), a[i] >> (b[i] & 7)); }

static void small(void) { INTEGER(signed char, 2) INTEGER(unsigned short, 8) FLOATING(float, 8) }
static void narrow(void) { INTEGER(signed char, 16) INTEGER(unsigned char, 16) INTEGER(short, 16) }
static void wide(void) { INTEGER(int, 16) INTEGER(unsigned, 16) INTEGER(long, 16) INTEGER(unsigned long, 16) }
static void floating(void) { FLOATING(float, 16) FLOATING(double, 16) }
static void large(void) { INTEGER(int, 32) INTEGER(__int128, 16) FLOATING(long double, 32) }

int main(void) {
    small(), narrow(), wide(), floating(), large();
    printf("%d lanes\n", checked);
}
