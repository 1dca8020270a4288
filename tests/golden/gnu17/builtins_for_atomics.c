// What each atomic builtin and each function of <stdatomic.h> stores and yields.
#include <stdatomic.h>
int printf(const char *, ...);

#define TRY(T) do {                                                                         \
    T x = 100, y = 7, z;                                                                    \
    SHOW(__atomic_fetch_add(&x, 100, __ATOMIC_RELAXED));                                    \
    SHOW(__atomic_sub_fetch(&x, 201, __ATOMIC_SEQ_CST));                                    \
    SHOW(__atomic_and_fetch(&x, 0x3c, __ATOMIC_ACQ_REL));                                   \
    SHOW(__atomic_fetch_nand(&x, 6, __ATOMIC_SEQ_CST));                                     \
    SHOW(__sync_xor_and_fetch(&x, 1));                                                      \
    SHOW(__sync_fetch_and_or(&x, 5));                                                       \
    SHOW(__atomic_load_n(&x, __ATOMIC_ACQUIRE));                                            \
    __atomic_store_n(&x, 9, __ATOMIC_RELEASE);                                              \
    SHOW(__atomic_compare_exchange_n(&x, &y, 1, 0, __ATOMIC_SEQ_CST, __ATOMIC_RELAXED));    \
    SHOW(__atomic_compare_exchange_n(&x, &y, -2, 0, __ATOMIC_SEQ_CST, __ATOMIC_RELAXED));   \
    SHOW(__sync_val_compare_and_swap(&x, 5, 6));                                            \
    SHOW(__sync_bool_compare_and_swap(&x, -2, 6));                                          \
    __atomic_exchange(&x, &y, &z, __ATOMIC_SEQ_CST);                                        \
    SHOW(z);                                                                                \
    SHOW(__sync_lock_test_and_set(&x, 1));                                                  \
    __sync_lock_release(&x);                                                                \
    printf("%d\n", (int)x);                                                                 \
} while (0)
#define SHOW(value) printf("%ld ", (long)(value))

struct point { short x, y; };

int main(void) {
    TRY(signed char);
    TRY(unsigned short);
    TRY(int);
    TRY(unsigned long);

    static atomic_flag flag = ATOMIC_FLAG_INIT;
    SHOW(atomic_flag_test_and_set(&flag));
    SHOW(atomic_flag_test_and_set(&flag));
    atomic_flag_clear_explicit(&flag, memory_order_release);
    SHOW(atomic_flag_test_and_set(&flag));

    _Atomic struct point point;
    struct point seen = {1, 2}, next = {3, 4};
    atomic_init(&point, seen);
    SHOW(atomic_compare_exchange_strong(&point, &seen, next));
    seen = atomic_load_explicit(&point, memory_order_relaxed);
    SHOW(seen.y);

    _Atomic double real = 1.5;
    atomic_store_explicit(&real, 2 * atomic_exchange(&real, 0), memory_order_release);
    atomic_thread_fence(memory_order_seq_cst);
    SHOW(atomic_load(&real));

    long words[4], *cursor = words;
    SHOW(__atomic_add_fetch(&cursor, 16, __ATOMIC_RELAXED) - words);
    printf("%d %d\n", atomic_is_lock_free(&real), __atomic_always_lock_free(24, 0));
}
