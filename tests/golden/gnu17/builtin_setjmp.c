// The builtin's buffer has just five words.
int printf(const char *, ...);

static struct { void *buffer[5]; int after; } state = {.after = 7};

__attribute__((noinline)) static void descend(int depth) {
    if (depth == 0) __builtin_longjmp(state.buffer, 1);
    if (depth > 0) descend(depth - 1);
    printf("returned\n");
}

int main(void) {
    volatile int rounds = 0;
    if (__builtin_setjmp(state.buffer)) rounds++;
    if (rounds < 3) descend(rounds);
    printf("%d %d\n", rounds, state.after);
}
