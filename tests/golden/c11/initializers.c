// Designators, strings, implied zeros and lengths, the same for static and automatic objects.
#include <stdio.h>

struct inner { char name[4]; int values[2]; };
struct outer { int id; struct inner inner[2]; union { char small; long large; } either; const char *note; };

#define OBJECTS(storage) \
    storage int sparse[] = { [4] = 4, 5, [1] = 1, [4] = 40 }; \
    storage char exact[3] = "abc", padded[6] = { "ab" }, sized[] = "a\0b"; \
    storage short grid[][3] = { { 1 }, 2, 3, 4, [3][1] = 9, 10 }; \
    storage struct outer outer = { .inner[1].values = { 7 }, .either.large = -1, "note", .id = { 3 }, "xy", 5 }; \
    dump(sparse, sizeof sparse); dump(exact, 3); dump(padded, 6); dump(sized, sizeof sized); \
    dump(grid, sizeof grid); dump(outer.inner, sizeof outer.inner); \
    printf("%d %ld %s\n", outer.id, outer.either.large, outer.note)

static void dump(const void *object, unsigned long size)
{
    for (const unsigned char *byte = object; size--; byte++)
        printf("%02x", *byte);
    putchar('\n');
}

static void dirty_the_stack(void)
{
    volatile char junk[512];
    for (int i = 0; i < 512; i++)
        junk[i] = -1;
}

static void statics(void) { OBJECTS(static); }
static void automatics(void) { OBJECTS(auto); }

int main(void)
{
    statics();
    dirty_the_stack();
    automatics();
    for (int round = 1; round < 4; round++) {
        int fresh[20] = { round, [19] = round * round };
        printf("%d %d %d\n", fresh[0], fresh[round], fresh[19]);
        fresh[round + 1] = 99;
    }
    return 0;
}
