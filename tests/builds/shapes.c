#include "shapes.h"

#include <math.h>

#ifndef __minicc__
#error "the build tool chose another compiler"
#endif

static _Thread_local int calls;

/* Hidden in the shared library. */
double square(double side)
{
    return side * side;
}

double diagonal(double width, double height)
{
    calls++;
    return sqrt(square(width) + square(height));
}

int calls_so_far(void)
{
    return calls;
}
