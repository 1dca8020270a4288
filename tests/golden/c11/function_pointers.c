// Pointers to functions in tables, fields, parameters and results.
#include <stdio.h>

typedef int binary(int, int);

static binary add, subtract;
static int add(int a, int b) { return a + b; }
static int subtract(int a, int b) { return a - b; }
static binary *const table[] = { add, &subtract };

static int (*choose(int which))(int, int) { return which ? subtract : add; }
static int apply(binary operation, int a) { return (***operation)(a, operation(a, 1)); }

static long nine(char a, short b, int c, long d, int e, int f, char g, short h, long i)
{
    return a + 2 * b + 3 * c + 4 * d + 5 * e + 6 * f + 7 * g + 8 * h + 9 * i;
}

struct object { long (*method)(char, short, int, long, int, int, char, short, long); int (*print)(const char *, ...); };

int main(void)
{
    volatile int one = 1;
    struct object object = { nine, printf }, *volatile self = &object;
    printf("%d %d %d %d\n", table[one](9, 4), choose(!one)(9, 4), apply(add, 5), (one ? subtract : add)(1, 2));
    self->print("%ld\n", self->method(-1, -2, 3, 4, 5, 6, (char)(one + 256), -8, 1L << 33));
    void (*erased)(void) = (void (*)(void))table[one];
    binary *none = 0;
    printf("%d %d %d\n", ((binary *)erased)(3, 1), table[0] == choose(0), !none);
    return 0;
}
