/* What gcc folds in static initializers, array lengths and enumerators, beyond what C asks. */
#include <stddef.h>
#include <stdio.h>

struct record { char tag; struct { short cells[4]; } rows[3]; double weight; unsigned flags : 5; };
static const struct record fixed = {'x', {[1] = {{1, 2, 3, 4}}}, 2.5, 21};
static const double third = 1.0 / 3;
extern int variable;
int variable = 9;

enum { HALVES = (int)(2.5 * 2), PLACE = (size_t)&((struct record *)0)->weight, SKIPPED = 1 ? 4 : 1 / 0 };
static char sized[offsetof(struct record, rows[2].cells[1])];
static int member = fixed.rows[1].cells[2] + fixed.flags, letter = "abc"[1], chosen = 0 ? variable : 0 ?: 6;
static double scaled = third * 3 + fixed.weight;
static float narrowed = 0.1;
static long double precise = 1.0L / 3;
static unsigned long large = 1e19, gap = (char *)&fixed.weight - (char *)&fixed;
static unsigned __int128 huge = ((unsigned __int128)1 << 127) / 3;
static double from_huge = (unsigned __int128)-1;
static int unordered = 0.0 / 0.0 != 0.0 / 0.0, negative_zero = 1 / -0.0 < 0;
static _Bool exists = &variable, fraction = 0.5;

int main(void) {
    printf("%d %d %d %zu\n", HALVES, PLACE, SKIPPED, sizeof sized);
    printf("%d %d %d %g %.10f %.20Lf\n", member, letter, chosen, scaled, narrowed, precise);
    printf("%lu %lu %lx %lx %g\n", large, gap, (unsigned long)(huge >> 64), (unsigned long)huge, from_huge);
    printf("%d %d %d %d\n", unordered, negative_zero, exists, fraction);
    printf("%zu\n", __builtin_offsetof(struct record, rows[variable - 8].cells[3]));
    printf("%d %d %d\n", __builtin_types_compatible_p(const int, int), __builtin_types_compatible_p(int[], int[2]),
           __builtin_types_compatible_p(char *, const char *));
    enum colour { RED } colour = RED;
    enum shape { ROUND };
    printf("%d %d %d\n", __builtin_types_compatible_p(enum colour, enum shape), __builtin_types_compatible_p(enum colour *, unsigned *),
           _Generic(colour, enum shape: 1, enum colour: 2));
    return 0;
}
