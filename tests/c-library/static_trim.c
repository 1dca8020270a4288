// In a static link, malloc_trim brings all of the library's allocator with it.
#include <stdio.h>
#include <stdlib.h>

int malloc_trim(size_t);

int main(void)
{
    void *volatile block = calloc(10, 10);
    free(block);
    malloc_trim(0);
    puts("ok");
}
