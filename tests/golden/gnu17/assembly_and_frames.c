// not interpreted: it has inline assembly
// What the frame owes to inline assembly.
#include <stdio.h>

#define NOINLINE __attribute__((noinline))

asm(".pushsection .rodata\nanswer: .long 42\n.popsection");
extern const int answer;

NOINLINE long destroy_saved(long value) {
    asm volatile("mov $-1, %%rbx; mov $-1, %%r12; mov $-1, %%r15; pcmpeqd %%xmm1, %%xmm1"
                 ::: "rbx", "r12", "r15", "xmm1");
    return value + 1;
}

// Each copy needs a label of its own.
static inline __attribute__((always_inline)) int magnitude(int value) {
    asm("test %0, %0; jns .Lpositive%=; neg %0\n.Lpositive%=:" : "+r"(value) :: "cc");
    return value;
}

NOINLINE int distance(int a, int b) { return magnitude(a) + magnitude(b); }

// The last block is short enough to be copied, but its label must stand only once.
int choice;
NOINLINE void named_label(int which) {
    if (which) choice += distance(which, 1); else choice -= distance(2, 2) * choice;
    asm volatile("only_once: nop");
}

int main(void) {
    volatile long seed = 3;
    long a = seed, b = seed * 2, c = seed * 3, d = seed * 4, e = seed * 5, f = seed * 6;
    long result = destroy_saved(a);
    printf("%ld %ld\n", result, a + b * c + d * e + f);
    named_label(-4), named_label(0);
    printf("%d %d %d\n", magnitude(-seed), choice, answer);
}
