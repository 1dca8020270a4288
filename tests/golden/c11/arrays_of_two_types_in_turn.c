// A store to the first array must not be put off until the second is in use.
#include <stdio.h>

__attribute__((noinline)) void show(float *values) { printf("%g\n", values[0]); }

__attribute__((noinline)) int count_to(int limit, int stride) {
    for (int i = 0;; i++) {
        int latest;
        {
            int whole[64];
            whole[0] = i;
            latest = whole[0];
        }
        {
            float real[64];
            real[i * stride] = latest;
            if (latest >= limit) {
                show(real);
                return 0;
            }
        }
    }
}

int main(void) {
    volatile int limit = 5, stride = 0;
    return count_to(limit, stride);
}
