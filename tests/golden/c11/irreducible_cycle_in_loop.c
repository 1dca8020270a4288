// A cycle with two entries inside a loop: the invariant division comes first in one order of the
// blocks, but the way in through `check` leaves before it.
#include <stdio.h>

static int sum(int dividend, int divisor, int rounds, int checks_first)
{
    int total = 0;
    for (;;) {
        if (!checks_first)
            goto divide;
    check:
        if (divisor == 0)
            return -1;
    divide:
        total += dividend / divisor;
        if (total & 1)
            goto check;
        if (--rounds < 0)
            return total;
    }
}

int main(void)
{
    int (*volatile call)(int, int, int, int) = sum;
    printf("%d %d\n", call(4, 0, 3, 1), call(4, 2, 3, 0));
    return 0;
}
