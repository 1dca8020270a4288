// Operations that become one special instruction each.
#include <stdio.h>

#define NOINLINE __attribute__((noinline))

NOINLINE void bits(unsigned narrow, const unsigned long *wide) {
    printf("%d %d %x", __builtin_clz(narrow), __builtin_ctz(narrow), __builtin_bswap32(narrow));
    printf(" %d", __builtin_clzl(*wide));
    printf(" %d %lx\n", __builtin_ctzl(*wide), __builtin_bswap64(*wide));
}

// The neighbours show an access that is too wide.
#define ATOMICS(type)                                                                   \
    do {                                                                                \
        static type cells[3] = {1, -2, 3};                                              \
        type *cell = &cells[1], expected = 0;                                           \
        printf("%ld", (long)__atomic_load_n(cell, __ATOMIC_SEQ_CST));                   \
        printf(" %ld", (long)__atomic_fetch_add(cell, 5, __ATOMIC_SEQ_CST));            \
        printf(" %ld", (long)__atomic_exchange_n(cell, -7, __ATOMIC_SEQ_CST));          \
        for (int attempt = 0; attempt < 2; attempt++)                                   \
            printf(" %d", __atomic_compare_exchange_n(cell, &expected, 9, 0, 5, 5));    \
        __atomic_thread_fence(__ATOMIC_SEQ_CST);                                        \
        __builtin_prefetch(cell);                                                       \
        printf(" %ld %ld %ld\n", (long)cells[0], (long)cells[1], (long)cells[2]);       \
    } while (0)

// A computed `goto` has no default to check for.
NOINLINE int run(const unsigned char *code) {
    static void *const steps[] = {&&stop, &&add, &&twice, &&negate, &&square, &&halve};
    int value = 1;
    goto *steps[*code++];
add: value += 3; goto *steps[*code++];
twice: value *= 2; goto *steps[*code++];
negate: value = -value; goto *steps[*code++];
square: value *= value; goto *steps[*code++];
halve: value /= 2; goto *steps[*code++];
stop: return value;
}

NOINLINE int exhaustive(int choice) {
    switch (choice) {
    case -5: return puts("least");
    case 10 ... 12: return puts("middle");
    case 1000: return puts("greatest");
    default: __builtin_unreachable();
    }
}

int main(void) {
    bits(1, &(unsigned long){1ul << 63});
    bits(0x00123400, &(unsigned long){0x0000123456000000});
    ATOMICS(signed char);
    ATOMICS(unsigned short);
    ATOMICS(int);
    ATOMICS(long);
    printf("%d\n", run((unsigned char[]){1, 2, 3, 4, 5, 1, 0}));
    exhaustive(-5), exhaustive(11), exhaustive(1000);
}
