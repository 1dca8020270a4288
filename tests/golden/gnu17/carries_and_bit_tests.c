// Sums and products that use the machine's carry and both halves of its product, on boundary values.
#include <stdint.h>
#include <stdio.h>

typedef unsigned __int128 wide;

static volatile uint64_t values[] = {0, 1, 127, 1ul << 63, -128, -1, 0x123456789abcdef0};
enum { COUNT = sizeof values / sizeof *values };

static uint64_t sum;
static void note(wide value) { sum = (sum ^ (uint64_t)value) * 31 + (uint64_t)(value >> 64); }

static void add_limbs(uint64_t *total, const uint64_t *term, int count) {
    uint64_t carry = 0;
    for (int i = 0; i < count; i++) {
        uint64_t partial = total[i] + term[i], full = partial + carry;
        carry = (partial < term[i]) + (full < carry);
        total[i] = full;
    }
}

int main(void) {
    uint64_t total[3] = {0};
    for (int i = 0; i < COUNT; i++) {
        for (int j = 0; j < COUNT; j++) {
            uint64_t a = values[i], b = values[j];
            wide x = (wide)a << 64 | b, y = (wide)b << 64 | a;
            note(x + y), note(x - y), note(x + 5), note(x + -5ul), note(x - 1), note(x * y);
            note((wide)a * b + (wide)b * b), note((__int128)(int64_t)a * (int64_t)b - x);
            note(a + (a < b)), note(a - b - (b < a)), note((uint32_t)a + ((uint32_t)b < 100));
            note((a & 1ul << (b & 63)) != 0), note(1u << (a & 31) & (uint32_t)b ? a : b);
            note(a >> (64 - (i + 1) - j)), note((uint32_t)a << (32 - (j + 1)));
            note(x >> 52), note(y << 1), note((__int128)x >> 63), note(a >> 8 | b << 55);
            note((uint32_t)a << 24 | (uint32_t)b >> 8), note((int64_t)a >> 8 | b << 56);
            for (int round = 0; round <= i; round++) note(b = a >> 3 | b << 61);
            add_limbs(total, (uint64_t[]){a, b, a}, 3);
        }
        printf("%016lx %016lx %016lx %016lx\n", sum, total[0], total[1], total[2]);
    }
    return 0;
}
