// A typedef may be repeated with another `aligned`, which can only raise its alignment.
#include <stdio.h>

typedef struct line Line;
typedef __attribute__((aligned(64))) struct line {
    long words[8];
} Line;

typedef __attribute__((aligned(32))) int Kept;
typedef int Kept;
typedef __attribute__((aligned(16))) int Kept;

typedef __attribute__((aligned(1))) int Loose;
typedef int Loose;

typedef int Natural;
typedef __attribute__((aligned(1))) int Natural;

int main(void) {
    printf("%zu %zu %zu %zu\n", _Alignof(Line), _Alignof(Kept), _Alignof(Loose), _Alignof(Natural));
    return 0;
}
