// A format that is not a literal is widened when the program runs.
// unlike gcc: it needs the 64-bit int
#include <stdio.h>

// A program that has not included their header may use these names as it likes.
static int strlen, strcmp;

// Uses a thousand other formats while its caller's is waiting.
static int busy(void)
{
    char format[16], text[32];
    for (int i = 0; i < 1000; i++) {
        sprintf(format, "%d:%%d", i);
        strlen += sprintf(text, format, 10000000000);
    }
    return strlen;
}

int main(void)
{
    const char *formats[] = {"%d\n", "[%-14x]\n", "%%d %+.12i%%\n", "%hhd\n", "%1$lld %1$o\n", "none\n"};
    for (int i = 0; i < 6; i++)
        printf(formats[i], 5000000001);
    printf(formats[0], busy());

    const char *pattern = "%[]%d]%*d %d%n";
    char set[8];
    int value = 0, used = -1;
    strcmp = sscanf("d]%1 -7000000000", pattern, set, &value, &used);
    printf("%d %s %d %d\n", strcmp, set, value, used);
}
