// A block takes about as much address space as it has bytes.
#include <stdio.h>
#include <stdlib.h>

int main(void)
{
    int count = 0;
    for (void *volatile block; count < 1000 && (block = malloc(140000));)
        count++;
    printf("%d\n", count);
}
