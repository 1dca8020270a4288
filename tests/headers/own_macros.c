/* glibc has each of these names too, as a macro or in a declaration that the macro would garble. */
#define uint unsigned long
#define index(row, column) ((row) * 2 + (column))

#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define R_OK 5

enum order { LITTLE_ENDIAN, BIG_ENDIAN };
static const int NAME_MAX = 20;
enum { LONGEST = PATH_MAX };

int isalnum(int c);

int main(void)
{
    uint cell = index(3, 1);
    printf("%d %d %d %lu %d %d ", LITTLE_ENDIAN, BIG_ENDIAN, NAME_MAX, cell, LONGEST, R_OK);
    printf("%d\n", isalnum('a') != 0);
}
