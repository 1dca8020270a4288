// Questions to the compiler, hints, and the library's functions without their declarations.
#include <stdarg.h>

#define SHOW(...) __builtin_printf(__VA_ARGS__)

struct pair { char first[6], second[10]; } pair;
union either { int i; float f; } either;
volatile int unknown = 2;

static int sign(int x) {
    if (__builtin_expect(x < 0, 0)) return -1;
    if (__builtin_expect_with_probability(x >= 0, 1, 0.9)) return x > 0;
    __builtin_unreachable();
}

static long twice(int count, ...) {
    va_list list, again;
    long sum = 0;
    va_start(list, count);
    va_copy(again, list);
    for (int i = 0; i < count; i++) sum += va_arg(list, int);
    for (int i = 0; i < count; i++) sum += va_arg(again, int);
    va_end(again);
    va_end(list);
    return sum;
}

int main(void) {
    int n = 0, other = 0;
    SHOW("%d %d %d %d\n", __builtin_constant_p(3 * 4), __builtin_constant_p("text"), __builtin_constant_p(unknown),
         __builtin_constant_p(n++));
    __builtin_choose_expr(sizeof n == 4, other, pair) = 7;
    SHOW("%d %d %zu\n", n, other, sizeof __builtin_choose_expr(0, 1.0, pair.second));
    SHOW("%d %d %d %d %d\n", __builtin_classify_type('a'), __builtin_classify_type(pair.first),
         __builtin_classify_type(1.0f), __builtin_classify_type(pair), __builtin_classify_type(either));
    SHOW("%zu %zu %zu\n", __builtin_object_size(pair.first + 2, 0), __builtin_object_size(&pair.first[2], 1),
         __builtin_object_size(&pair + 1, 0));
    SHOW("%d %s %d\n", __builtin_LINE(), __builtin_FUNCTION(), __builtin_strcmp(__builtin_FILE(), __FILE__));

    __builtin_prefetch(&pair.first[n++], 1, 0);
    char *room = __builtin_alloca_with_align(unknown * 8, 512), *text = __builtin_assume_aligned(room, 64);
    __builtin___memcpy_chk(text, "left", 5, __builtin_object_size(text, 0));
    __builtin_snprintf(pair.second, sizeof pair.second, "%s %d", text, n);
    SHOW("%s %zu %lu\n", pair.second, __builtin_strlen(pair.second), (unsigned long)room % 64);
    SHOW("%d %d %ld %g\n", sign(-unknown), sign(unknown), twice(3, 1, 2, 3), __builtin_powf(unknown, 5));
    if (unknown != 2) __builtin_trap();
    __builtin_exit(0);
}
