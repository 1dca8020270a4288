/* A variable length is evaluated once, where its type is written, and then sizes and strides use it. */
#include <stdio.h>

static int calls;
static int next(void) { return ++calls; }
static long trace(int n, int m, int a[n][m]) {
    long sum = 0;
    for (int i = 0; i < n && i < m; i++) sum += a[i][i];
    return sum * 100 + (long)sizeof a[0];
}
static int changes(int n, int m, int a[n++], char (*b)[m++]) { return n * 1000 + m * 100 + (int)sizeof *b + a[0]; }

int main(void) {
    int n = 3;
    typedef int Row[n + 1];
    n = 2;
    Row grid[n + 1], *p = grid;
    for (int i = 0; i < 3; i++) for (int j = 0; j < 4; j++) grid[i][j] = 10 * i + j;
    printf("%zu %zu %ld\n", sizeof(Row), sizeof grid, trace(3, 4, grid));
    p++; p += 1;
    printf("%d %td %d\n", (*p)[1], p - grid, (p - 1)[0][3]);

    size_t size = sizeof(char[next() + 4]);
    size += sizeof(char (*)[3]) + _Alignof(long[next()]);
    printf("%zu %d\n", size, calls);
    int i = 0;
    size = sizeof grid[i++];
    size += sizeof grid[i++][0];
    printf("%zu %d\n", size, i);
    __typeof__(grid[i++]) copy;
    short mixed[2][n][3];
    printf("%zu %d %zu %zu\n", sizeof copy, i, sizeof mixed, sizeof mixed[0]);

    void *raw = grid;
    printf("%d %d\n", ((int (*)[n])raw)[2][1], changes(5, 7, grid[1], raw));
    _Alignas(64) char aligned[n];
    printf("%d\n", (int)((unsigned long)aligned % 64));
    /* Checking these operands twice at each level would never end. */
#define ONE(e) sizeof grid[(e) % 2]
#define FOUR(e) ONE(ONE(ONE(ONE(e))))
#define SIXTEEN(e) FOUR(FOUR(FOUR(FOUR(e))))
    printf("%zu\n", SIXTEEN(SIXTEEN(SIXTEEN(n))));
    return 0;
}
