// A program that wraps malloc and free leaves realloc to the library.
#include <stdio.h>
#include <stdlib.h>

void *__libc_malloc(size_t), __libc_free(void *);
static long count;

void *malloc(size_t size)
{
    count++;
    return __libc_malloc(size);
}

void free(void *block) { __libc_free(block); }

int main(void)
{
    char *volatile block = malloc(10);
    block = realloc(block, 1000);
    free(block);
    puts("ok");
}
