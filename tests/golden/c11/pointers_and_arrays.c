// Pointer arithmetic at each element size, arrays of several ranks, and pointers to them.
#include <stddef.h>
#include <stdio.h>

struct odd { char bytes[7]; };

static int trace(int rows, int matrix[][4])
{
    int total = 0;
    while (rows--)
        total += matrix[rows][rows];
    return total;
}

static void copy(char *restrict to, const char *restrict from) { while ((*to++ = *from++)) {} }

int main(void)
{
    int cube[2][3][4];
    for (int i = 0; i < 2; i++)
        for (unsigned char j = 0; j < 3; j++)
            for (long k = 0; k < 4; k++)
                cube[i][j][k] = 100 * i + 10 * j + (int)k;
    int (*row)[4] = cube[1];
    row++;
    printf("%d %d %d %d\n", (*row)[2], row[-1][3], 2[*row], trace(3, cube[1]));
    printf("%zu %zu %zu %zu\n", sizeof cube, sizeof cube[0], sizeof *row, sizeof(cube + 0));

    struct odd odds[10], *first = odds + 1, *last = &odds[9];
    volatile int back = -3;
    printf("%td %td %td %d %d\n", last - first, first - last, (char *)(last + back) - (char *)odds, first < last, last <= first);

    int value = 1, *p = &value, **pp = &p, ***ppp = &pp;
    ***ppp += 4;
    **ppp = &cube[0][2][1];
    p -= back + 4;
    printf("%d %d %d\n", value, *p, p != NULL);

    char text[8];
    void *untyped = text;
    copy(untyped, "copied");
    printf("%s %c %d\n", text, "literal"[3], (char *)(size_t)untyped == text);
    return 0;
}
