#include <stdio.h>

#include "shapes.h"

/* The build tool's probes must have got true answers. */
#if !defined HAVE_UNISTD_H || !defined HAVE_STRDUP || defined HAVE_NO_SUCH_FUNCTION || SIZEOF_INT != 4
#error "a probe got a wrong answer"
#endif

int main(void)
{
    double length = diagonal(3, 4);
    printf("%g after %d call\n", length, calls_so_far());
    return 0;
}
