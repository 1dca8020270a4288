// A constant argument is seen once the function is inlined, and only then.
int printf(const char *, ...);

static inline __attribute__((always_inline)) int is_known(int x) { return __builtin_constant_p(x + 1); }
volatile int unknown = 1;
int global;

int main(void) {
    static int in_initializer = __builtin_constant_p(global);
    int local = unknown;
    char in_length[1 + __builtin_choose_expr(__builtin_constant_p(local), 1, 2)];
#ifdef __OPTIMIZE__
    int agrees = is_known(7);
#else
    int agrees = !is_known(7);
#endif
    printf("%d %d %d %zu\n", agrees, is_known(local), in_initializer, sizeof in_length);
}
