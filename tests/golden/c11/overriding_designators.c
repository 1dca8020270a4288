// A later designator overrides an earlier one, in static and automatic objects alike.
#include <stdio.h>

struct pair { int a, b; };
struct mixed {
    char text[6];
    struct pair pairs[2];
    union { long wide; char narrow; };
    struct { short x, y; };
};

#define VALUE {                                                                 \
    .text = "hello", .text[1] = 'a',                                            \
    .pairs = { 1, 2, 3, 4 }, .pairs[0] = { .b = 5 }, .pairs[1].a = 6,           \
    .wide = -1, .narrow = 7, 8, 9,                                              \
}

static struct mixed outer = VALUE;
static struct pair copy = (struct pair){ 10, 11 };
static const int ten = 10;
static int derived[] = { [3] = ten * 2, 21, [1] = 22 };

static void show(const struct mixed *m) {
    printf("%s %d %d %d %d %ld %d %d\n", m->text, m->pairs[0].a, m->pairs[0].b, m->pairs[1].a,
           m->pairs[1].b, m->wide, m->x, m->y);
}

#define TEN(n) n, n + 1, 0, 0, -n, n + 5, n + 6, n + 7, n + 8, n + 9
#define FIFTY(n) TEN(n), TEN(n + 10), TEN(n + 20), TEN(n + 30), TEN(n + 40)
#define MANY FIFTY(1), FIFTY(100), FIFTY(200), [500] = FIFTY(300), FIFTY(400), FIFTY(500)
static short many[] = { MANY };

int main(void) {
    struct mixed inner = VALUE;
    show(&outer);
    show(&inner);
    printf("%d %d %zu %d %d\n", copy.a, copy.b, sizeof derived, derived[1], derived[3]);
    for (int round = 0; round < 2; round++) {
        short local[] = { MANY };
        long sum = 0;
        for (unsigned i = 0; i < sizeof local / sizeof *local; i++)
            sum += (local[i]++ + many[i]) * (long)i;
        printf("%ld\n", sum);
    }
    _Alignas(16) char aligned = 0;
    char large[17];
    printf("%d %d\n", (int)((unsigned long)&aligned % 16), (int)((unsigned long)large % 16));
}
