// An overflow, a leak, a use after free and a double free.
#include <stdio.h>
#include <stdlib.h>

int main(void)
{
    int *numbers = malloc(5 * sizeof(int));
    for (int i = 0; i <= 5; i++)
        numbers[i] = i;
    char *leak = malloc(100);
    leak[0] = 0;
    puts(leak);
    free(numbers);
    printf("%d\n", numbers[2]);
    free(numbers);
}
