// Variadic arguments are promoted, and overflow onto the stack.
#include <stdio.h>

int main(int argc, char **argv)
{
    signed char c = (signed char)-argc;
    unsigned short s = 65535;
    _Bool b = argv[0];
    char text[64];
    int length = snprintf(text, sizeof text, "%d %d %d %ld %s %c %u %lld", c, s, b, -1L, "five", '6', 7u, 1LL << 40);
    printf("%d %s\n", length, text);
    printf("%d %d %d %d %d %d %d %d %d %d\n", 1, 2, 3, 4, 5, 6, 7, c, snprintf(0, 0, "%d%d%d%d%d", 1, 2, 3, 4, 55), !argv[argc]);
    return 0;
}
