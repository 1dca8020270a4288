// The library calls the program back: before and after main, and from qsort, which longjmp leaves.
// status: 4
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

__attribute__((constructor)) static void second(void) { puts("second"); }
__attribute__((constructor(200))) static void first(void) { puts("first"); }
__attribute__((destructor(200))) static void last(void) { puts("last"); }
__attribute__((destructor)) static void before_last(void) { puts("before last"); }
static void at_exit(void) { puts("at exit"); }

static jmp_buf escape;
static int comparisons;

static int give_up(const void *left, const void *right)
{
    if (++comparisons % 3 == 0)
        longjmp(escape, comparisons - 3);
    return *(const int *)left - *(const int *)right;
}

static int sort_within(const void *left, const void *right)
{
    int numbers[] = {5, 3, 4, 1, 2};
    switch (setjmp(escape)) {
    case 0:
        qsort(numbers, 5, sizeof *numbers, give_up);
        puts("sorted");
        break;
    case 1:
        puts("zero became one");
        break;
    default:
        printf("left after %d\n", comparisons);
    }
    return *(const char *)left - *(const char *)right;
}

int twice(int n) { return 2 * n; }
int doubled(int) __attribute__((alias("twice")));
int nowhere(void) __attribute__((weak));
static _Thread_local int own = 21;
static _Alignas(4096) char page[1];

int main(void)
{
    atexit(at_exit);
    char letters[] = "cab";
    qsort(letters, 3, 1, sort_within);
    _Alignas(256) char local[1];
    char *volatile addresses[] = {page, local};
    printf("%s %d %d %d\n", letters, doubled(own), !nowhere,
           (size_t)addresses[0] % 4096 + (size_t)addresses[1] % 256 == 0);
    exit(4);
}
