/* Functions and variables for caller.c, which the other compiler may have compiled. */
#include "interface.h"

int counter = 40;
const char *const names[3] = { "zero", "one", "two" };
long table[4] = { 1, -2, 1L << 40 };

long weigh(signed char a, unsigned char b, short c, unsigned short d, int e, unsigned f,
           signed char g, unsigned short h, int i, long j, _Bool k)
{
    return a + 2L * b + 3L * c + 5L * d + 7L * e + 11L * f + 13L * g + 17L * h + 19L * i + 23 * j + k;
}

signed char low_byte(long n) { return (signed char)n; }
unsigned short low_half(long n) { return (unsigned short)n; }
_Bool is_set(long n) { return n; }
enum colour next_colour(enum colour colour) { return colour == BLUE ? RED : colour + 1; }
long widen(int narrow, unsigned natural) { return table[narrow + 3] + narrow + natural; }

unsigned long fill(struct layout *layout)
{
    *layout = (struct layout){ 'x', -5, { 1, -2, 3 }, { .number = 0x01020304 }, 1, layout };
    return sizeof *layout * 100 + _Alignof(struct layout);
}

long fold(long (*step)(long, long, long, long, long, long, long, long), int count)
{
    long total = from_caller;
    for (int i = 0; i < count; i++)
        total = step(total, i, 2, 3, 4, 5, counter, -i);
    return total;
}

int bump(void) { return ++counter; }
int (*own_address(void))(void) { return bump; }

/* Keeps more values across calls than there are callee-saved registers. */
long busy(long seed)
{
    long a = seed + bump(), b = a * bump(), c = b - bump(), d = c ^ bump();
    long e = d + bump(), f = e * bump(), g = f - bump(), h = g ^ bump();
    return bump() + a * h + b * g + c * f + d * e;
}

int misalignment_at_depth(int depth)
{
    volatile char odd[3] = { 0 };
    int below = depth ? misalignment_at_depth(depth - 1) : 0;
    return below + misalignment() + misalignment_with_seven(1, 2, 3, 4, 5, 6, 7) + odd[depth % 3];
}

double add_unions(union integer_first a, union integer_last b, union nested c, union with_empty_field d)
{
    return a.words[1] + 10 * b.words[1] + 100 * c.words[1] + d.real;
}

unsigned misaligned_bits(struct misaligned value) { return value.field.bits; }
