// Vectors as objects: initializers, lanes, casts, shuffles, and the calling convention.
// flags: -Wno-psabi
#include <stdarg.h>
#include <stdio.h>

typedef int ints __attribute__((vector_size(16)));
typedef float floats __attribute__((vector_size(16)));
typedef short shorts __attribute__((vector_size(8)));
typedef char chars __attribute__((vector_size(4)));
typedef double doubles __attribute__((vector_size(32)));
typedef ints unaligned __attribute__((aligned(1), may_alias));
struct wrapped { floats inner; };
union overlaid { ints whole; long halves[2]; };

#define SHOW(...) do { \
        __auto_type shown = (__VA_ARGS__); \
        printf("%s:", #__VA_ARGS__); \
        for (unsigned i = 0; i < sizeof shown / sizeof shown[0]; i++) \
            printf(" %g", (double)shown[i]); \
        printf("\n"); \
    } while (0)
#define APART __attribute__((noinline))

ints table[] = {{1, 2}, 3, 4, 5, 6, (ints){1, 2, 3, 4}};
shorts from_bits = (shorts)0x0004000300020001L;
struct { char tag; floats value; } member = {1, {0.5, 1.5}};

APART ints tenth(ints a, ints b, ints c, ints d, ints e, ints f, ints g, double h, int i, ints j, ints k) {
    return a + b + c + d + e + f + g + (int)h + i + j * k;
}
APART struct wrapped doubled(struct wrapped w) { w.inner += w.inner; return w; }
APART union overlaid swapped(union overlaid u) { return (union overlaid){.halves = {u.halves[1], u.halves[0]}}; }
APART doubles mixed(chars a, shorts b, doubles c) {
    return __builtin_convertvector(a, doubles) + __builtin_convertvector(b, doubles) * c;
}
APART ints sum(int count, ...) {
    va_list list;
    ints total = {0};
    va_start(list, count);
    while (count--)
        total += va_arg(list, ints);
    va_end(list);
    return total;
}

int main(int one, char **words) {
    ints a = {10, 20, 30, 40}, b = {one, -one}, *next = table;
    char bytes[20] = {0};
    SHOW(table[0]); SHOW(table[1]); SHOW(table[2]); SHOW(from_bits); SHOW(member.value);
    printf("%zu %zu %zu\n", sizeof member, _Alignof(shorts), _Alignof(unaligned));
    b[2] = 7, b[one + 2] += 8, *next++ += a;
    SHOW(b); SHOW(next[-1]);
    printf("%d %d %lx\n", (a + b)[2], (a - b)[one], (long)(from_bits + 1));
    *(unaligned *)(bytes + one) = a;
    printf("%d %d\n", bytes[1], bytes[13]);
    SHOW((ints)(floats){1, -2});
    SHOW(one ? a : b);
    SHOW(__builtin_shuffle(a, b));
    SHOW(__builtin_shuffle(a, b, b + 4));
    SHOW(__builtin_shuffle(a, b, (ints){0, 4, 1, 5}));
    SHOW(__builtin_shuffle(a, b, (ints){7, 0, 5, 10}));
    SHOW(__builtin_shufflevector(a, b, 6, 1));
    SHOW(__builtin_shufflevector(a, b, 3, 2, 1, 0, 4, 5, 6, 7));
    SHOW(__builtin_convertvector(__builtin_convertvector(b, floats) * 1.5f, ints));
    SHOW(tenth(a, a, a, a, a, a, a, 2, 3, a, b));
    SHOW(doubled((struct wrapped){member.value}).inner);
    SHOW(swapped((union overlaid){a}).whole);
    SHOW(mixed((chars){1, 2, 3, 4}, from_bits, (doubles){0.5, 1, 2, 4}));
    SHOW(sum(10, a, b, a, b, a, b, a, b, a, a));
}
