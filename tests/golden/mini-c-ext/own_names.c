// unlike gcc: these names clash with glibc's, and the program's own win
int index;
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef unsigned int uint;
struct timeval { int ticks; };
enum { key_t = 3 };
static int lrand48(int seed) { return seed * 5000000000; }
int select(int *values, int which) { return values[which]; }
int link(int a) { return a << 40; }

int typeof(int x) { return x + 1; }

enum colour { RED, GREEN, BLUE, BLACK };
typedef enum colour Colour;
struct pixel { enum colour a : 2; Colour b : 2; };

int main() {
    int values[] = {1, 1 << 35}, asm = 2;
    struct pixel pixel = {BLUE, BLACK};
    index = sizeof(uint) + sizeof(struct timeval) + key_t;
    printf("%d %d %d %d\n", index, lrand48(2), select(values, 1), link(1));
    printf("%d %d %d\n", typeof(asm), pixel.a, pixel.b);
    return 0;
}
