// Dense, sparse and nested switches, falling through, and cases inside other statements.
#include <limits.h>
#include <stdio.h>

static int dense(int n)
{
    int total = 0;
    switch (n) {
    case -2: total += 1;
    case -1: total += 2; break;
    default: total += 4;
    case 1: total += 8; break;
    case 2: case 3: return 99;
    case 5: { int local = n * n; total = local; }
    case 6: total++;
    }
    return total;
}

static int sparse(int n)
{
    switch (n) {
    case INT_MIN: return 1;
    case -1000: return 2;
    case 0: return 3;
    case 'a': return 4;
    case 1 << 20: return 5;
    case INT_MAX: return 6;
    }
    return 0;
}

static void duff(char *to, const char *from, int count)
{
    int rounds = (count + 3) / 4;
    switch (count % 4) {
    case 0: do { *to++ = *from++;
    case 3:      *to++ = *from++;
    case 2:      *to++ = *from++;
    case 1:      *to++ = *from++;
            } while (--rounds > 0);
    }
    *to = 0;
}

int main(void)
{
    for (int n = -3; n < 8; n++)
        printf("%d ", dense(n));
    const int probes[] = { INT_MIN, INT_MIN + 1, -1000, -1, 0, 97, 1 << 20, INT_MAX - 1, INT_MAX };
    for (int i = 0; i < 9; i++)
        printf("%d/%d ", sparse(probes[i]), dense(probes[i]));
    putchar('\n');

    char text[16];
    for (int count = 1; count < 10; count++) {
        switch (count & 1) {
        case 0:
            switch (count) { case 4: continue; default: break; }
            putchar('+');
        }
        duff(text, "abcdefghi", count);
        puts(text);
    }
    switch (putchar('x')) {}
    switch (3) { putchar('?'); default: putchar('\n'); }
    return 0;
}
