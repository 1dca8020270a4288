// int has 64 bits; the other types, and the exact-width names, keep their sizes.
// unlike gcc: it needs the 64-bit int
#include <limits.h>
#include <stdint.h>
#include <stdio.h>

struct mixed { char tag; int value; short rest; };

int main(void)
{
    printf("%zu %zu %zu %zu %zu\n", sizeof(short), sizeof(int), sizeof(long), sizeof 1, sizeof(struct mixed));
    printf("%zu %zu %zu %zu\n", sizeof(int8_t), sizeof(int16_t), sizeof(int32_t), sizeof(uint64_t));
    printf("%d %u\n", INT_MIN, UINT_MAX);

    uint32_t word = UINT32_MAX;
    word += 2;
    int32_t negative = (int32_t)0x80000000;
    printf("%d %d\n", (int)word, (int)negative);

    unsigned wrapped = 0;
    wrapped--;
    printf("%d %d %d\n", wrapped >> 60, -17 % 5, 3000000000 * 3);
    switch (1 << 32) {
    case 0: puts("narrow"); break;
    case 1 << 32: puts("wide"); break;
    }
    return 0;
}
