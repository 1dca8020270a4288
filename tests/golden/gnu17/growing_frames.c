// Frames that grow while the function runs, and objects more aligned than the stack.
#include <stdio.h>
#include <string.h>

#define NOINLINE __attribute__((noinline))

NOINLINE int is_aligned(const void *address, unsigned long alignment) {
    const void *volatile hidden = address;
    return (unsigned long)hidden % alignment == 0;
}

NOINLINE long nine(long a, long b, long c, long d, long e, long f, long g, long h, long i) {
    return a + b + c + d + e + f + 10 * g + 100 * h + 1000 * i;
}

// The arguments on the stack must not land in the block, and its own must stay in reach.
NOINLINE long beside_arguments(int size, long b, long c, long d, long e, long f, long stacked) {
    char fixed[24], *block = __builtin_alloca(size);
    memset(fixed, 1, sizeof fixed);
    memset(block, 2, size);
    long sum = nine(size, b, c, d, e, f, stacked, -1, -1);
    for (int i = 0; i < size; i++) sum += block[i] + fixed[i % 24];
    return sum + is_aligned(block, 16) + stacked;
}

// Without freeing, these rounds would take 400 MB.
NOINLINE long rounds(int length) {
    long sum = 0;
    for (int round = 0; round < 1000; round++) {
        int row[length];
        row[0] = row[length - 1] = round;
        sum += row[0] + row[length - 1] * is_aligned(row, 16);
    }
    return sum;
}

NOINLINE int aligned_together(int length) {
    _Alignas(64) char line[70];
    _Alignas(4096) int page = 5;
    _Alignas(128) char row[length];
    memset(line, 3, sizeof line);
    memset(row, 4, length);
    int aligned = is_aligned(line, 64) + is_aligned(&page, 4096) + is_aligned(row, 128);
    return nine(aligned, 0, 0, 0, 0, 0, line[69], row[length - 1], page);
}

int main(void) {
    for (int size = 0; size < 20000; size = 7 * size + 1)
        printf("%ld\n", beside_arguments(size, 1, 2, 3, 4, 5, 6));
    printf("%ld %d %d\n", rounds(100000), aligned_together(1), aligned_together(129));
}
