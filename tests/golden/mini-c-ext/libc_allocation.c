// free, realloc and libc's own allocations work beside the runtime's malloc.
// unlike gcc: it needs the 64-bit int
// not interpreted: they keep the addresses of freed blocks out of use
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void)
{
    int *squares = NULL, total = 0;
    for (int n = 0; n < 5000; n++) {
        squares = realloc(squares, (n + 1) * sizeof *squares);
        squares[n] = n * n;
    }
    for (int n = 0; n < 5000; n++)
        total += squares[n];
    free(squares);
    free(NULL);
    printf("%d\n", total);

    char *dirty = malloc(24);
    memset(dirty, 'x', 24);
    free(dirty);
    char *clean = calloc(3, 8), *copy = strdup("from libc");
    copy = realloc(copy, 4000);
    printf("%d %s %d\n", clean[0] + clean[23], copy, (int)((size_t)clean % 8));
    free(clean);
    free(copy);

    // Were freed blocks never used again, these would spread over 48 megabytes.
    size_t lowest = (size_t)-1, highest = 0;
    for (int round = 0; round < 1000000; round++) {
        void *volatile block = malloc(48);
        size_t address = (size_t)block;
        lowest = address < lowest ? address : lowest;
        highest = address > highest ? address : highest;
        free(block);
    }
    puts(highest - lowest < 4000000 ? "reused" : "grew");
    return 0;
}
