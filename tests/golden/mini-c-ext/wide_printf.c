// printf and its family print all 64 bits of an int, and keep their order with putchar.
// unlike gcc: it needs the 64-bit int
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>

int main(void)
{
    int big = 1 << 40;
    printf("%d %i %d\n", big, -big, INT_MAX);
    printf("%u %x %X %o\n", (unsigned)-1, big + 255, big + 255, big);
    printf("[%16d] [%-16d] [%+d] [%*d] [%.*s]\n", big, big, big, 4, 7, 2, "abc");
    printf("%%d %c %s %ld %lld %zu %hd %hhu\n", 'x', "%d", 5L, -6LL, sizeof(int), (short)-7, (unsigned char)200);
    printf("%" PRId32 " %" PRIu32 " %" PRId64 "\n", (int32_t)-1, (uint32_t)-1, (int64_t)big);

    char text[32];
    int length = snprintf(text, sizeof text, "<%d>", -big);
    putchar('a');
    printf("b");
    putchar('c');
    fputs(text, stdout);
    putchar('d');
    fprintf(stdout, " %d %d", length, big);
    puts("");
    return 0;
}
