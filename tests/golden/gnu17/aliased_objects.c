// An alias and its target are one object, and the library's rounding holds for constants too.
#include <math.h>
#include <stdio.h>

int cells[4];
extern int same_cells[4] __attribute__((alias("cells")));
int place = 2;

int main(void) {
    same_cells[place] = 1;
    cells[place] = 2;
    printf("%d\n", same_cells[place]);
    same_cells[0] = 3;
    cells[0] = 4;
    printf("%d\n", same_cells[0]);
    printf("%g %g %g %g\n", floor(-2.5), ceil(-0.5), truncf(2.75f), round(2.5));
}
