#include <pthread.h>
#include <stdio.h>

#include "values.h"

static double digits(double a, double b, double c, double d, double e, double f, double g, double h, double i) {
    return (((((((a * 10 + b) * 10 + c) * 10 + d) * 10 + e) * 10 + f) * 10 + g) * 10 + h) * 10 + i;
}

static long double own_list(const char *kinds, ...) {
    va_list list;
    va_start(list, kinds);
    long double sum = total_of_list(kinds, list);
    va_end(list);
    return sum;
}

static void *count(void *unused) {
    int first = count_here();
    shared_counter *= 2;
    printf("%d %d\n", first, count_here());
    return unused;
}

int main(void) {
    printf("%g\n", spill_both(1, 2.5, 3, 4.5f, 5, 6.5, 7, 8.5, 9, 10.5, 11, 12.5, 13.5, 14.5, 15.5f, 16, 17.5, 18));
    struct three_floats point = scale((struct three_floats){1, 2, 3}, (struct two_floats){0.5, 4});
    printf("%g %g %g\n", point.x, point.y, point.z);
    struct two_longs pair = no_room(1, 2, 3, 4, 5, (struct two_longs){60, 70}, 8);
    struct integer_first mixed = swap_back(swap_classes((struct integer_first){'x', 2.5}));
    printf("%ld %ld %c %g\n", pair.a, pair.b, mixed.c, mixed.x);
    puts(reverse((struct odd){"abcdefghijklmnopqrst"}).text);

    struct large large;
    for (int i = 0; i < 40; i++) large.words[i] = i;
    printf("%ld", change_copy(2, large, 3));
    printf(" %ld\n", large.words[39]);
    for (int round = 0; round < 2; round++)
        printf("%ld\n", stays_aligned(1, 2, 3, 4, 5, 6, 7, (struct aligned){100, round}));

    // A result that nobody wants must leave the x87's stack too, which has eight places.
    for (int round = 0; round < 10; round++) turn(round), blend(0, 0, (struct extended){1}, 0);
    long double _Complex turned = turn(3 + 4.0iL);
    double _Complex product = conjugate(1 + 2.0i, 3 + 1.0if);
    printf("%Lg %Lg %g %g\n", __real__ turned, __imag__ turned, __real__ product, __imag__ product);
    printf("%.19Lg\n", blend(2, 1.0L, (struct extended){3}, 0.5).x);
    __int128 wide = widen(3, (__int128)1 << 70, 5, 1, (__int128)1 << 64, 7);
    printf("%lx %lx\n", (long)(wide >> 64), (long)wide);

    struct float_first small = {0.25, 1};
    printf("%Lg\n", total("idLsbdddddddiiiiiid", 1, 2.0, 3.0L, small, large, 1., 2., 3., 4., 5., 6., 7., 1, 2, 3, 4, 5, 6, 8.));
    printf("%Lg %Lg\n", own_list("dLis", 1.5, 2.5L, 3, small), total("i", 7));
    printf("%g %.0f\n", after_many(1, 2, 3, 4, 5, 6, 7, 0.5, 8L, 9.0), pass_on(digits, 1, 2, 3, 4, 5, 6, 7, 8, 9));

    pthread_t thread;
    count(0);
    pthread_create(&thread, 0, count, 0);
    pthread_join(thread, 0);
    count(0);
}
