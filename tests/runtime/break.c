/* What sbrk gives is in one piece, whatever the C library allocates in between. */

#include <assert.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { STEP = 5000, STEPS = 100 };

int main(void) {
    char *start = sbrk(0);
    for (int i = 0; i < STEPS; i++) {
        assert(sbrk(STEP) == start + i * STEP);
        assert(memset(malloc(STEP), 2, STEP) && putchar('x') == 'x');
    }
    memset(start, 1, STEP * STEPS);
    assert(sbrk(-STEP) == start + STEP * STEPS && brk(start + 1) == 0 && sbrk(0) == start + 1);
    assert(sbrk(-2) == (void *)-1 && sbrk(INTPTR_MAX) == (void *)-1 && *start == 1);
    return 0;
}
