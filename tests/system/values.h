// Each way in which a value can travel. values_caller.c uses what values_callee.c defines.
#include <stdarg.h>

struct two_floats { float x, y; };
struct three_floats { float x, y, z; };
struct two_longs { long a, b; };
struct float_first { double x; int n; };
struct integer_first { char c; double x; };
struct odd { char text[21]; };
struct large { long words[40]; };
struct aligned { _Alignas(64) long first; long second; };
struct extended { long double x; };

double spill_both(int a, double b, int c, float d, int e, double f, int g, double h, int i, double j,
                  int k, double l, double m, double n, float o, int p, double q, long r);
struct three_floats scale(struct three_floats point, struct two_floats by);
struct two_longs no_room(long a, long b, long c, long d, long e, struct two_longs pair, long f);
struct float_first swap_classes(struct integer_first value);
struct integer_first swap_back(struct float_first value);
struct odd reverse(struct odd value);
long change_copy(int before, struct large value, int after);
long stays_aligned(long a, long b, long c, long d, long e, long f, long g, struct aligned value);
struct extended blend(int a, long double b, struct extended c, double d);
long double _Complex turn(long double _Complex value);
double _Complex conjugate(double _Complex value, float _Complex factor);
__int128 widen(long a, __int128 b, long c, long d, __int128 e, long f);
long double total(const char *kinds, ...);
long double total_of_list(const char *kinds, va_list list);
double after_many(long a, long b, long c, long d, long e, long f, long g, double h, ...);
double pass_on(double (*callee)(double, double, double, double, double, double, double, double, double),
               double a, double b, double c, double d, double e, double f, double g, double h, double i);

extern _Thread_local int shared_counter;
int count_here(void);
