#include "values.h"

double spill_both(int a, double b, int c, float d, int e, double f, int g, double h, int i, double j,
                  int k, double l, double m, double n, float o, int p, double q, long r) {
    return a - b + c * d - e + f * g - h + i * j - k + l * m - n + 1000 * o + 100 * p + 10 * q + r;
}

struct three_floats scale(struct three_floats point, struct two_floats by) {
    return (struct three_floats){point.x * by.x, point.y * by.y, point.z + by.x};
}

struct two_longs no_room(long a, long b, long c, long d, long e, struct two_longs pair, long f) {
    return (struct two_longs){pair.b - a - b - c, pair.a * f + d - e};
}

struct float_first swap_classes(struct integer_first value) { return (struct float_first){value.x, value.c}; }
struct integer_first swap_back(struct float_first value) { return (struct integer_first){value.n, value.x}; }

struct odd reverse(struct odd value) {
    struct odd result = {{0}};
    for (int i = 0; i < 20; i++) result.text[i] = value.text[19 - i];
    return result;
}

long change_copy(int before, struct large value, int after) {
    for (int i = 1; i < 40; i++) value.words[i] += value.words[i - 1];
    return before * value.words[39] + after;
}

long stays_aligned(long a, long b, long c, long d, long e, long f, long g, struct aligned value) {
    void *volatile address = &value;
    return (long)address % 64 + a + b + c + d + e + f + g * value.first - value.second;
}

struct extended blend(int a, long double b, struct extended c, double d) {
    return (struct extended){(a - b) / c.x + d};
}

long double _Complex turn(long double _Complex value) { return value * 1.0iL; }
double _Complex conjugate(double _Complex value, float _Complex factor) { return ~value * factor; }
__int128 widen(long a, __int128 b, long c, long d, __int128 e, long f) { return a * b + c - d + e * f; }

long double total(const char *kinds, ...) {
    va_list list;
    va_start(list, kinds);
    long double sum = total_of_list(kinds, list);
    va_end(list);
    return sum;
}

long double total_of_list(const char *kinds, va_list list) {
    long double sum = 0;
    for (; *kinds; kinds++) {
        sum *= 2;
        if (*kinds == 'i') sum += va_arg(list, int);
        if (*kinds == 'd') sum += va_arg(list, double);
        if (*kinds == 'L') sum += va_arg(list, long double);
        if (*kinds == 's') sum += va_arg(list, struct float_first).x;
        if (*kinds == 'b') sum += va_arg(list, struct large).words[39];
    }
    return sum;
}

double after_many(long a, long b, long c, long d, long e, long f, long g, double h, ...) {
    va_list list;
    va_start(list, h);
    double sum = a + b + c + d + e + f + g * h + 100 * va_arg(list, long);
    sum += 1000 * va_arg(list, double);
    va_end(list);
    return sum;
}

// A tail call, whose argument on the stack takes the place of this function's.
double pass_on(double (*callee)(double, double, double, double, double, double, double, double, double),
               double a, double b, double c, double d, double e, double f, double g, double h, double i) {
    return callee(i, h, g, f, e, d, c, b, a);
}

_Thread_local int shared_counter = 10;
static _Thread_local long own_counters[4];

int count_here(void) { return ++shared_counter + (own_counters[3] += 100); }
