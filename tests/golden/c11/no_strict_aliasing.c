// Under -fno-strict-aliasing a store of one type is seen by a load of another.
// flags: -fno-strict-aliasing
#include <stdio.h>

struct first { int value; };
struct second { int value; };

long overlap(long *wide, short *narrow) { *wide = 1; *narrow = 2; return *wide; }
int rename_type(struct first *a, struct second *b) { a->value = 1; b->value = 2; return a->value; }

int main(void)
{
    long storage;
    void *volatile address = &storage;
    printf("%ld ", overlap(address, address));
    printf("%d\n", rename_type(address, address));
    return 0;
}
