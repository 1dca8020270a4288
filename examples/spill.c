/* Eight values are live around this loop. They fit in x86-64's registers, but not in six:

       minicc --emit=coloring --registers=6 spill.c
       minicc --explain --registers=6 spill.c */

#include <stdio.h>

int mix(int rounds, int a, int b, int c, int d, int step) {
    int sum = 0;
    for (int i = 0; i < rounds; i++) {
        a += b;
        b ^= c;
        c += d;
        d += step;
        sum += a ^ i;
    }
    return sum;
}

int main(int argc, char **argv) {
    /* argc keeps the optimizer from working the answer out in advance. */
    printf("%d\n", mix(100 * argc, argc, argc + 1, argc + 2, argc + 3, argc + 4));
    return 0;
}
