// Asking whether a value is a NaN raises no exception, though ordering it does.
// not interpreted: the interpreters have no exception flags
#include <fenv.h>
#include <math.h>
#include <stdio.h>

static volatile double doubles[] = {NAN, -INFINITY, 0};
static volatile float floats[] = {NAN, -INFINITY, 0};

int main(void) {
    for (int i = 0; i < 3; i++) {
        feclearexcept(FE_ALL_EXCEPT);
        double x = doubles[i];
        float y = floats[i];
        if (isnan(x)) putchar('d');
        if (y == y) putchar('f');
        printf(" %d %d %d", x == x, y != y, isunordered(x, x));
        printf(" %d", !!fetestexcept(FE_INVALID));
        if (doubles[i] < 0) putchar('-');
        printf(" %d\n", !!fetestexcept(FE_INVALID));
    }
    return 0;
}
