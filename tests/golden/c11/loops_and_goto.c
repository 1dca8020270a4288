// Each loop with break and continue, and jumps out of, into and between loops.
#include <stdio.h>

static int irreducible(int n, int skip)
{
    int total = 0;
    if (skip)
        goto middle;
    while (n > 0) {
        total += n;
    middle:
        total *= 2;
        n--;
    }
    return total;
}

static int count_words(const char *text)
{
    int words = 0;
space:
    if (!*text) goto end;
    if (*text++ == ' ') goto space;
    words++;
words:
    if (!*text) goto end;
    if (*text++ == ' ') goto space;
    goto words;
end:
    return words;
}

int main(void)
{
    int i = 0, j;
    do {
        if (i == 2) continue;
        if (i == 5) break;
        printf("%d ", i);
    } while (++i < 9);
    do printf("once "); while (0);
    for (;;)
        if (++i > 7) break;
    for (unsigned char wrap = 253; wrap != 2; wrap++)
        printf("%d ", wrap);
    for (unsigned down = 3; down-- > 0;)
        printf("%u ", down);
    for (i = 1; i < 10; i++)
        for (j = i; j < 10; j++)
            if (i * j == 42) goto found;
found:
    printf("\n%d %d %d %d %d\n", i, j, irreducible(5, 0), irreducible(5, 1), count_words("  one two  three "));
    return 0;
}
