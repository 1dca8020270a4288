// A remainder by zero traps too, and printf's output is flushed with putchar's.
// trap: division by zero
// unlike gcc: it folds the division away
#include <stdio.h>

int main(void)
{
    unsigned divisor = printf("a") - 1;
    putchar('b');
    return 7 % divisor * 0;
}
