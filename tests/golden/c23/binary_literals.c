// Binary literals have the types of hexadecimal ones.
#include <stdio.h>

int main(void)
{
    printf("%d %zu %zu\n", 0b101, sizeof 0b11111111111111111111111111111111, sizeof 0B1L);
}
