// needs clang: gcc's atomic_fetch_add moves a pointer by bytes, against the standard
#include <stdatomic.h>
int printf(const char *, ...);

int main(void) {
    long words[8];
    long *_Atomic cursor = words;
    atomic_fetch_add(&cursor, 5);
    long *before = atomic_fetch_sub(&cursor, 2);
    printf("%td %td\n", before - words, atomic_load(&cursor) - words);
}
