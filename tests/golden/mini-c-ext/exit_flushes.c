// exit flushes what putchar has buffered.
// status: 3
#include <stdlib.h>

static _Noreturn void leave(void)
{
    putchar('!');
    exit(3);
}

int main(void)
{
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 20; column++)
            putchar('a' + row);
        putchar('\n');
    }
    leave();
}
