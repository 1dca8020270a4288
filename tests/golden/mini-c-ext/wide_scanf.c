// scanf sets all 64 bits of an int, and getchar's EOF is negative.
// unlike gcc: it needs the 64-bit int
#include <stdio.h>

int main(void)
{
    int a = -1, b = 0, c = -1;
    int matched = scanf("%d %d %x", &a, &b, &c);
    printf("%d: %d %d %d\n", matched, a, b, c);

    short narrow[2] = { 0, 9 };
    sscanf("12 34 -56", "%*d %hd %i", &narrow[0], &a);
    printf("%d %d %d\n", narrow[0], narrow[1], a);

    int rest = 0;
    while (getchar() != EOF)
        rest++;
    printf("%d %d %d\n", rest, getchar() < 0, scanf("%d", &a) == EOF);
    return 0;
}
