// A program may define functions that its headers declare.
// unlike gcc: it needs the 64-bit int
#include <stdio.h>
#include <stdlib.h>

int abs(int value) { return value < 0 ? 1 - value : value; }
int atoi(const char *text) { return *text; }

int main(void) { printf("%d %d\n", abs(-5000000000), atoi("1")); }
