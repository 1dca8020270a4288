// Arrays of blocks that are never open together may share room. Others must not.
#include <stdio.h>

static long total(const long *numbers, int count) {
    long sum = 0;
    while (count--) sum += numbers[count];
    return sum;
}

static long rounds(int count) {
    long sum = 0;
    for (int round = 0; round < count; round++) {
        if (round % 2) {
            double halves[40];
            for (int i = 0; i < 40; i++) halves[i] = i / 2.0;
            sum += halves[round];
        }
        {
            long outer[30];
            for (int i = 0; i < 30; i++) outer[i] = i + round;
            {
                long inner[50] = {[7] = 7};
                sum += total(inner, 50);
            }
            sum += total(outer, 30);
        }
    }
    return sum;
}

// `late` is declared after the inner block, but exists all through it.
static long declared_later(void) {
    long *kept = 0;
again:
    if (kept) {
        long early[30] = {1};
        return total(early, 30) + total(kept, 30);
    }
    long late[30] = {100, 200};
    kept = late;
    goto again;
}

int main(void) {
    printf("%ld %ld\n", rounds(9), declared_later());
    return 0;
}
