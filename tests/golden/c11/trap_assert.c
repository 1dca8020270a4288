// A failed assertion aborts.
// trap: abort
#include <assert.h>
#include <stdio.h>

int main(int argc, char **argv)
{
    assert(argv[0]);
    puts("first holds");
    fflush(stdout);
    assert(argc == 2);
    puts("not reached");
    return 0;
}
