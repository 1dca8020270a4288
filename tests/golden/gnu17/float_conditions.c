// Every comparison, of every kind of number, as a value, in a branch and in a choice.
#include <stdio.h>

#define NOINLINE __attribute__((noinline))
int taken;
NOINLINE void take(int bit) { taken |= bit; }

#define ASK(bit, condition)                 \
    value |= (condition) * bit;             \
    chosen += (condition) ? bit : 0;        \
    if (!(condition)) missed |= bit;        \
    if (condition) take(bit);

#define DEFINE(name, type)                                                       \
    NOINLINE int name(type a, volatile type *b) {                                \
        int value = 0, chosen = 0, missed = 0;                                   \
        taken = 0;                                                               \
        ASK(1, a == *b) ASK(2, a != *b) ASK(4, a < *b) ASK(8, a <= *b)           \
        ASK(16, a > *b) ASK(32, a >= *b) ASK(64, __builtin_isunordered(a, *b))   \
        return value == chosen && value == taken && value == 127 - missed ? value : -1; \
    }
DEFINE(floats, float)
DEFINE(doubles, double)
DEFINE(long_doubles, long double)

// The operands come straight from memory.
NOINLINE int count_between(const double *values, int count, const double *limits) {
    int found = 0;
    for (int i = 0; i < count; i++) found += limits[0] <= values[i] && values[i] < limits[1];
    return found;
}

int main(void) {
    double numbers[] = {-__builtin_inf(), -1.5, -0.0, 0.0, 2.25, __builtin_nan("")};
    for (int i = 0; i < 6; i++) {
        for (int j = 0; j < 6; j++) {
            float f = numbers[j];
            long double l = numbers[j];
            printf(" %d/%d/%d", floats(numbers[i], &f), doubles(numbers[i], &numbers[j]),
                   long_doubles(numbers[i], &l));
        }
        printf("\n");
    }
    printf("%d\n", count_between(numbers, 6, (double[]){-1.5, 2.25}));
}
