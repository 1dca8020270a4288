// libc's 32-bit results are widened, and libc can call a comparison that returns a wide int.
// unlike gcc: it needs the 64-bit int
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int ascending(const void *left, const void *right)
{
    int a = *(const int *)left, b = *(const int *)right;
    return (a > b) - (a < b);
}

int main(void)
{
    const char *volatile apple = "apple";
    printf("%d %d %d\n", strcmp(apple, "pear") < 0, strncmp("b", apple, 1) > 0, memcmp(apple, "az", 2) < 0);
    int (*compare)(const char *, const char *) = strcmp;
    printf("%d\n", compare(apple, "pear") < 0);
    printf("%d %d %c %d %d\n", atoi("-42"), abs(-7), toupper('q'), !!isdigit('7'), tolower(EOF) == EOF);

    int keys[] = { 1 << 40, -3, 7, -(1 << 35), 0 }, wanted = 7;
    qsort(keys, 5, sizeof *keys, ascending);
    for (int i = 0; i < 5; i++)
        printf("%d ", keys[i]);
    printf("%d\n", (int)((int *)bsearch(&wanted, keys, 5, sizeof *keys, ascending) - keys));

    errno = 0;
    strtol("99999999999999999999", NULL, 10);
    printf("%d\n", errno == ERANGE);
    return 0;
}
