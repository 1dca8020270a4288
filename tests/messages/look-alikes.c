/* Correct code that resembles a mistake. It draws no warning, whatever the width of `int`. */
#include <assert.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define NOTHING(x)
#define IGNORED(x) 0
#define SAME(a, b) ((a) == (b))
#define TWICE(x) step(x); step(x)
#define FOURTH(a) (sizeof(a) / sizeof *(a) > 3 ? (a)[3] : 0)

void step(int);
void say(const char *, ...) __attribute__((format(printf, 1, 2)));
void say_list(const char *, va_list) __attribute__((format(printf, 1, 0)));
void date(const char *) __attribute__((format(strftime, 1, 0)));

void formats(int n, char c, float x, int32_t narrow, int64_t wide, char *s, va_list list) {
    char word[9], *line;
    struct { unsigned long few : 3; } bits = {1};
    printf("%d %c %5.2f %lf %s %p %% %m\n", n, c, x, 1.0, s, (void *)s);
    printf("%*.*s %zu %hhd %x %" PRId64 " %" PRId32, n, n, s, sizeof n, c, narrow, wide, narrow);
    printf("%2$s %1$d %1$d", bits.few, s);
    scanf("%d %d %ld %f %c %8s %*d %[^]%d] %ms%n", &n, &narrow, &wide, &x, &c, word, s, &line, &n);
    say("%d %Lf %ls", n, 1.0L, L"wide");
    say_list("%d %s", list);
    date("%Y");
}

int conditions(int a, int b, char *s) {
    if ((a = b)) step(1);
    while ((a = getchar()) != EOF) step(a);
    if (SAME(s, "the same object")) step(2);
    return ((a & 1) == 0) + (a & (b == 0)) + (a < 0 | b < 0 | a == b) + (a < b == b < 9);
}

void layout(int a, char *s) {
    if (a) NOTHING(a);
    if (a); else step(1);
    while (*s++);
    step(2);
    while (*s++)
        ;
    {
        step(3);
    }
    if (a)
        step(4);
    step(5);
    if (a) return; step(6);
#if 1
    if (a)
        step(7);
#endif
        step(8);
    TWICE(9);
}

int values(int a, volatile int *port, int *p) {
    (void)a;
    *port;
    IGNORED(a);
    assert(a);
    a && puts("set");
    a ? step(1) : step(2);
    for (a = 0, p++; a < 9; a++, (*p)++) {}
    return ({ step(3); a + 1; });
}

char *addresses(char *given, int a) {
    static char kept[9];
    char *copy = given, local[2] = "";
    if (a == local[0]) return kept;
    return a ? &copy[1] : &given[1];
}

struct packet { int length; char bytes[1]; };

long bounds(struct packet *packet, int a[4], int (*row)[4]) {
    int three[3] = {0}, grid[2][2];
    return &three[3] - three + (&grid[2][0] - grid[0]) + packet->bytes[5] + FOURTH(three)
           + sizeof three[7] + sizeof a[0] + sizeof *row + a[9];
}

long shifts(char c, long n, uint32_t u) {
    return (c << 20) + (n >> 63) + (u << 31) + (sizeof u > 4 ? u >> 32 : 0);
}

unsigned long widths(char *s, FILE *file) {
    uint32_t exact = 0;
    unsigned long large = 5381;
    unsigned number = 0, small = 0;
    for (; *s; s++) {
        exact = exact * 31 + *s;
        large = (large << 5) + large + *s;
        number = number * 10 + *s;
        number = (number << 8) + *s;
        small = (small * 31 + *s) % 101;
        small = small * 31 + *s;
        small %= 101;
        number = (number << 1) + (*s - '0');
    }
    unsigned least = ~0u;
    if (number < least) least = number & ~small;
    printf("%u %u\n", least, ~(~0u << small));
    int *saved = malloc(4 * sizeof(int));
    fwrite(saved, sizeof(int), 4, file);
    fread(saved, sizeof(int), 4, file);
    return exact + large + number + small + (number * 0x01010101 >> 24 & 255);
}
