/* Counts the ways to place N queens on an N by N board, and draws the first.
   Everyday C, in the default dialect: `minicc --run queens.c -- 12`. */

#include <stdio.h>
#include <stdlib.h>

enum { LARGEST = 16 };

static int size = 8;
static int solutions;
static unsigned queen_in_row[LARGEST];

static void draw(void) {
    for (int row = 0; row < size; row++) {
        for (int column = 0; column < size; column++)
            printf(" %c", queen_in_row[row] >> column & 1 ? 'Q' : '.');
        putchar('\n');
    }
}

/* Each mask has a bit for every square of this row that is attacked in one direction. */
static void place(int row, unsigned down, unsigned left, unsigned right) {
    if (row == size) {
        if (solutions++ == 0) draw();
        return;
    }
    unsigned safe = ~(down | left | right) & ((1u << size) - 1);
    for (; safe != 0; safe &= safe - 1) {
        unsigned queen = safe & -safe;
        queen_in_row[row] = queen;
        place(row + 1, down | queen, (left | queen) << 1, (right | queen) >> 1);
    }
}

int main(int argc, char **argv) {
    if (argc > 1) size = atoi(argv[1]);
    if (size < 1 || size > LARGEST) {
        fprintf(stderr, "the size must be from 1 to %d\n", LARGEST);
        return 1;
    }
    place(0, 0, 0, 0);
    printf("%d solutions\n", solutions);
    return 0;
}
