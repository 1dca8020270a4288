// Ranges, bit-fields, wide strings, flexible array members and copies in initializers.
#include <stddef.h>
#include <stdio.h>

struct flags { unsigned a : 3; int : 2; int b : 5; long c : 40; };
struct point { int x, y; };
struct list { int count; short items[]; };
struct text { char tag; char letters[]; };
union number { long whole; double real; };

int ranges[10] = {[1 ... 4] = 7, 8, [3] = 1, [8 ... 9] = 2};
struct point grid[2][3] = {[0 ... 1][1 ... 2].y = 5, [1][1] = {9}};
struct flags flags[] = {{5, -3, -7}, {.b = 1, .a = 2, .b = 15}};
struct list list = {3, {10, 20}}, after = {1};
struct text text = {'t', "abc"};
struct point old = {y: 2, x: 1};
int older[] = {[2] 3};
const struct point origin = {3, 4};
struct point copies[] = {origin, (struct point){5, 6}};
int from_literal[] = (int[]){1, 2, 3};
union number cast = (union number)2.5;
wchar_t wide[] = L"aé€";
unsigned short utf16[4] = u"\U0001F600";
long double reals[] = {1.5L, [2] = -0.25};

static int calls;
static int next(void) { return ++calls; }

static void show(const struct flags *flags) { printf("%d %d %ld\n", flags->a, flags->b, (long)flags->c); }

static int jump(int index) {
    static const int offsets[] = {&&first - &&first, &&second - &&first};
    goto *(&&first + offsets[index]);
first:
    return 10;
second:
    return 20;
}

int main(void) {
    for (int i = 0; i < 10; i++)
        printf("%d ", ranges[i]);
    for (int i = 0; i < 6; i++)
        printf("(%d %d)", grid[i / 3][i % 3].x, grid[i / 3][i % 3].y);
    printf("\n");
    show(&flags[0]);
    show(&flags[1]);
    show(&(struct flags){next(), .c = -1});
    printf("%d %d %d %s\n", list.items[0], list.items[1], after.count, text.letters);
    printf("%d %d %zu %d %d\n", old.x, old.y, sizeof older, copies[0].y, copies[1].x);
    printf("%zu %g %Lg %Lg\n", sizeof from_literal, cast.real, reals[0], reals[2]);
    printf("%zu %x %x %x %x\n", sizeof wide, wide[1], wide[2], utf16[0], utf16[1]);

    int once[5] = {[0 ... 3] = next(), [0] = 0};
    wchar_t local[5] = L"xy";
    static struct point inner = (struct point){7, 8};
    printf("%d %d %d %d, %d calls\n", once[0], once[1], once[3], once[4], calls);
    printf("%c %d %d %d %d\n", local[1], local[4], inner.y, jump(0), jump(1));
}
