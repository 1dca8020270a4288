// The library's floating conversions and exact functions, which the interpreters have their own
// copies of.
#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static volatile double samples[] = {
    0, -0.0, 0.5, 1.5, -2.5, 0.1, 99.9996, 123456789, 1e-5, 0.0001, 1e21, 4.9e-324, DBL_MAX, INFINITY, NAN,
};

static void say(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
}

static void printing(double x)
{
    printf("%.0f|%+.3f|%#.0e|%12.2E|%g|%#g|%.17g|%08.3G|", fmod(x, 1e30), fmod(x, 1e30), x, x, x, x, x, x);
    say("%a|%.1a|%#.0A|%La|%.2La|%.21Lg\n", x, x, x, (long double)x, (long double)x, x / 3.0L);
}

static void rounding(double x)
{
    int exponent = 0;
    double whole, fraction = frexp(x, &exponent), part = modf(x, &whole);
    printf("%g %g %g %g %Lg %ld", floor(x), ceilf(x), trunc(x), round(x), rintl(x), lround(x));
    printf(" %g %d %g %g %g", fraction, exponent, part, whole, ldexp(x, 3));
    printf(" %g %g %g %La\n", fmin(x, NAN), copysign(2, x), remainder(x, 2), sqrtl(fabs(x)));
}

static void reading(const char *text)
{
    char *end;
    errno = 0;
    double number = strtod(text, &end);
    printf("%a '%s' %d ", number, end, errno == ERANGE);
    printf("%a %La\n", strtof(text, NULL), strtold(text, NULL));
}

int main(void)
{
    for (int i = 0; i < 15; i++)
        printing(samples[i]);
    for (int i = 0; i < 8; i++)
        rounding(samples[i]);
    const char *texts[] = {" -1.25e2x", ".5e", "5.", "0x1.8", "0x.8p-1", "0xg", ".", "1e999", "-Infinite", "0.1"};
    for (int i = 0; i < 10; i++)
        reading(texts[i]);

    float single;
    double twice;
    long double extended;
    printf("%d ", sscanf("0.1 -2e3 1e4000", "%f%lf%Lg", &single, &twice, &extended));
    say("%.10f %f %Le %d %d %d %d %d %d %g %g %g %g %g %g %g\n", single, twice, extended, 1, 2, 3, 4, 5, 6,
        1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0);

    double x = samples[2];
    printf("%.12f %.12f %.12f %.12f %.5f\n", sin(x), atan2(x, -1), exp(x), pow(3, x), logf(x));
    errno = 0;
    printf("%d ", !!isnan(sqrt(-x)));
    printf("%d\n", errno == EDOM);
}
