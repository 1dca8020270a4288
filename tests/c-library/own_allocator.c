// puts calls the program's malloc, for the buffer of stdout.
#include <stdio.h>
#include <string.h>

static _Alignas(16) char heap[1 << 16];
static size_t used;

void *malloc(size_t size)
{
    void *block = heap + used;
    used += (size + 15) & -16;
    return block;
}

void free(void *block) {}
void *calloc(size_t count, size_t size) { return malloc(count * size); }

void *realloc(void *old, size_t size)
{
    void *block = malloc(size);
    return old ? memmove(block, old, size) : block;
}

int main(void)
{
    for (int i = 0; i < 3; i++) {
        strcpy(malloc(16), "XXXXX");
        puts("0123456789abcdefghijklmnopqrstuvwxyz");
    }
}
