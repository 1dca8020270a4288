// Classification, special values and signs, in all three precisions.
int printf(const char *, ...);

static const double constants[] = {__builtin_inf(), -__builtin_huge_val(), __builtin_nan("0x5"), __builtin_nans(""),
                                   __builtin_fabs(-2), __builtin_copysign(3, -0.0), __builtin_sqrt(2)};
static const int answers[] = {__builtin_isnan(__builtin_nanl("")), __builtin_isinf_sign(-__builtin_inff()),
                              __builtin_signbit(-0.0L) != 0, __builtin_fpclassify(1, 2, 3, 4, 5, 1e-310)};

#define SHOW(T, suffix, tiny) do {                                                                       \
    static volatile T values[] = {0, -0.0, -1.5, tiny, __builtin_inf##suffix(), -__builtin_inf##suffix(), \
                                  __builtin_nan##suffix(""), -__builtin_nan##suffix("")};                 \
    for (int i = 0; i < 8; i++) {                                                                        \
        T x = values[i];                                                                                 \
        printf("%d%d%d%d%d %2d %c ", !!__builtin_isnan(x), !!__builtin_isinf(x), !!__builtin_isfinite(x), \
               !!__builtin_isnormal(x), !!__builtin_signbit(x), __builtin_isinf_sign(x),                 \
               __builtin_fpclassify('n', 'i', 'r', 's', 'z', x));                                        \
        printf("%d%d%d%d%d%d ", __builtin_isgreater(x, 0), __builtin_isgreaterequal(x, 0),               \
               __builtin_isless(x, 0.0f), __builtin_islessequal(x, 0.0), __builtin_islessgreater(x, 0),  \
               __builtin_isunordered(1, x));                                                             \
        printf("%g %g %g\n", (double)__builtin_fabs##suffix(x), (double)__builtin_copysign##suffix(2, x), \
               (double)__builtin_sqrt##suffix(__builtin_fabs##suffix(x)));                               \
    }                                                                                                    \
    _Complex T z = __builtin_conj##suffix(__builtin_complex(values[2], values[4]));                      \
    printf("%g %g\n", (double)__builtin_creal##suffix(z), (double)__builtin_cimag##suffix(z));           \
} while (0)

int main(void) {
    for (int i = 0; i < 7; i++) {
        unsigned long bits;
        __builtin_memcpy(&bits, &constants[i], 8);
        printf("%lx\n", bits);
    }
    printf("%d %d %d %d\n", answers[0], answers[1], answers[2], answers[3]);
    SHOW(float, f, 0x1p-140f);
    SHOW(double, , 0x1p-1060);
    SHOW(long double, l, 0x1p-16400L);
}
