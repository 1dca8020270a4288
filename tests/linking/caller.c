/* Uses each part of the System V convention on callee.c, and prints caller.out. */
#include <stdio.h>

#include "interface.h"

long from_caller = 7;

static long step(long a, long b, long c, long d, long e, long f, long g, long h)
{
    return 3 * a + b - c + 2 * d - e + 4 * f + 5 * g - 6 * h;
}

int main(void)
{
    printf("arguments %ld\n", weigh(-1, 255, -300, 65535, -70000, 4000000000u, -128, 40000, -9, 1L << 50, 1));
    printf("results %d %d %d %d\n", low_byte(0x1ff80), low_half(-2), is_set(1L << 32), next_colour(BLUE));

    struct layout layout;
    unsigned long shape = fill(&layout);
    printf("layout %lu %c %ld %d %d %d %d\n", shape, layout.tag, layout.wide, layout.triple[1],
           layout.either.bytes[3], layout.flag, layout.self == &layout);

    counter += 2;
    int bumped = bump();
    printf("variables %d %d %s %ld %ld\n", bumped, counter, names[2], table[2], table[3]);
    printf("callback %ld\n", fold(step, 5));
    printf("one address %d\n", own_address() == bump);

    printf("saved registers %d\n", keeps_saved_registers(busy));
    printf("misalignment %d\n", misalignment() + misalignment_at_depth(4));
    printf("unspecified bits %ld %d %d\n", call_with_dirty_halves(widen), dirty_minus_two(), !dirty_false());
    printf("vector count %d\n", vector_count(dirty_minus_two(), 2L, "three"));
    printf("unions %g\n", add_unions((union integer_first){{0, 1}}, (union integer_last){.words = {0, 2}},
                                     (union nested){{0, 3}}, (union with_empty_field){0.5}));
    printf("misaligned %u\n", misaligned_bits((struct misaligned){1, {500000}}));
    return 0;
}
