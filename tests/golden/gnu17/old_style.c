// flags: -std=gnu89
// K&R definitions, implicit `int`, and GNU's first meaning of `inline`.
#include <stdio.h>

static count = 2;
total;
const *nothing;

scale(x, factor, shift) float x; register factor; char shift; { return x * factor + shift; }

int narrow(char, float);
int narrow(c, f) char c; float f; { return c + (int)f; }

struct pair { int a, b; };
long sum(p, n, extra) int n; struct pair extra, p[]; { return n ? p->a + sum(p + 1, n - 1, extra) : extra.b; }

int (*choose(which))() int which; { return which ? scale : 0; }

extern inline int version() { return 1; }
int version() { return 2; }

main() {
    static struct pair pairs[] = {{1, 2}, {3, 4}};
    auto i = later(4, 5);
    total = scale(1.5, count, 300);
    printf("%d %d %ld %d %d %d\n", total, narrow('a', 2.5), sum(pairs, 2, pairs[1]), i, choose(1)(2.0, 3, 1), version());
    return nothing != 0;
}

later(a, b) { return a * b; }
