// Layout, nesting, anonymous members, whole assignment and a flexible last member.
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>

struct point { short x, y; };
struct shape {
    char kind;
    struct point corners[2];
    struct { long area; union { int radius; char initial; }; };
    _Bool filled;
};
struct three { char bytes[3]; };
struct large { long words[40]; char last; };
struct vector { int length; long items[]; };

int main(void)
{
    printf("%zu %zu %zu %zu %zu %zu\n", sizeof(struct shape), _Alignof(struct shape), offsetof(struct shape, corners),
           offsetof(struct shape, radius), offsetof(struct shape, filled), sizeof(struct vector));

    struct shape a = { 's', { { 1, 2 }, { 3, 4 } }, { 12, { 65 } }, 1 }, b, c;
    c = b = a;
    b.corners[0] = b.corners[1];
    a.radius++;
    printf("%d %d %c %c %ld\n", b.corners[0].y, c.corners[0].y, a.initial, c.initial, (a.filled ? b : c).area);

    struct three row[3] = { { "ab" }, { "cd" }, { "ef" } };
    row[1] = row[0];
    printf("%s %s %s\n", row[0].bytes, row[1].bytes, row[2].bytes);

    struct large big = { .words[39] = 5, .last = 'z' }, *heap = malloc(sizeof big);
    *heap = big;
    big.words[39] = 6;
    *heap = *heap;
    printf("%ld %ld %c\n", heap->words[0], heap->words[39], heap->last);

    struct vector *vector = malloc(sizeof *vector + 5 * sizeof(long));
    for (vector->length = 0; vector->length < 5; vector->length++)
        vector->items[vector->length] = 1L << 10 * vector->length;
    printf("%ld\n", vector->items[4] + vector->items[1]);
    free(vector);
    free(heap);
    return 0;
}
