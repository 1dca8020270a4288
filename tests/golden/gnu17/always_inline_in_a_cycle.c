// Only inlining removes the call of `bad_size`, which no one defines. `arm` names its caller.
#include <stdio.h>

void step(int count);
void bad_size(void);
void (*next)(int);

static inline __attribute__((always_inline)) void arm(int size) {
#ifdef __OPTIMIZE__
    if (size != 4 && size != 8) bad_size();
#endif
    next = step;
}

void step(int count) {
    printf("%d\n", count);
    arm(4);
    if (count) arm(8);
}

int main(void) {
    arm(4);
    next(1);
}
