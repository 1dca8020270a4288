// Escapes, joined literals, and bytes that the assembler would read otherwise.
#include <stdio.h>
#include <string.h>

static const char escapes[] = "\a\b\f\n\r\t\v\\\'\"\?\0\1\12\1234\x7f\xff" "f";

int main(void)
{
    for (size_t i = 0; i < sizeof escapes; i++)
        printf("%d ", escapes[i]);
    printf("\n%d %d %d\n", '\377', '\x41', '"');
    puts("# ; /* not a comment */ // nor this, \"%rax\" $1 \\n");
    puts("one " "two "
         "thr\
ee");
    printf("%s %zu %zu\n", "café", strlen("café"), sizeof "");
    return 0;
}
