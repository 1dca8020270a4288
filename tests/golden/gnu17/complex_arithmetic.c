/* Complex numbers give the same results when folded and when run, and a real operand has no imaginary part. */
#include <stdio.h>

#define SHOW(z) printf("%Lg %Lg|", (long double)__real__(z), (long double)__imag__(z))
#define BOTH(T, a, op, b) do { static const T folded = (a) op (b); \
    volatile __typeof__(a) left = a; volatile __typeof__(b) right = b; T computed = left op right; SHOW(folded); SHOW(computed); puts(""); } while (0)

static double _Complex square(double _Complex z) { return z * z; }

int main(void) {
    BOTH(double _Complex, 1.0 + 2.0i, *, 3.0 - 4.0i);
    BOTH(float _Complex, 11.0f + 2.0fi, /, 3.0f - 4.0fi);
    BOTH(long double _Complex, 1.5L, -, 2.0Li);
    BOTH(double _Complex, 2, /, 1.0 + 1.0i);
    BOTH(double _Complex, 1.0fi, +, 0.25);
    BOTH(int _Complex, 7 + 3i, *, 2 - 1i);
    BOTH(double _Complex, -(0.0 + 0.0i), *, 2.0);
    double _Complex z = 3;
    __imag__ z = 4;
    z += 1; z *= 2.0i; __real__ z -= 1; z++;
    SHOW(z); SHOW(~z); SHOW(-z); SHOW(square(z)); SHOW(5);
    double real = 10;
    real *= z;
    printf("\n%g %d %d %d %d %d\n", real, z == z, z != 8, !z, (_Bool)1.0i, (int)z);
    printf("%zu %zu %zu\n", sizeof(1.0fi + 1), sizeof(1.0fi + 1.0), sizeof(__real__ z));
    return 0;
}
