/* A variable's cleanup runs once on every way out of its scope, the innermost first, and after the value that leaves is computed. */
#include <stdio.h>

static void done(int *p) { printf("~%d ", *p); *p = -1; }
#define GUARD(name, value) int name __attribute__((cleanup(done))) = value

static int returns(int early) {
    GUARD(a, 1);
    { GUARD(b, 2); if (early) return a + b; }
    GUARD(c, 3);
    return c;
}
static void nothing(int early) { GUARD(a, 4); if (early) return (void)printf("void "); }
static void loops(void) {
    for (GUARD(i, 10); i < 14; i++) {
        GUARD(inner, i * 10);
        if (i == 10) continue;
        switch (i) { case 11: { GUARD(arm, 7); break; } case 12: { GUARD(arm, 8); continue; } }
        if (i == 13) break;
    }
}
static void jumps(void) {
    int turns = 0;
    GUARD(outer, 20);
again:;
    GUARD(after_label, 21 + turns);
    if (++turns < 3) goto again;
    { GUARD(a, 30); { GUARD(b, 31); goto out; } }
out:
    printf("out ");
}
static int from_expression(int n) {
    int sum = ({ GUARD(t, n); if (n < 0) return t; t + 1; }) + ({ GUARD(u, 2 * n); u; });
    return sum;
}

int main(void) {
    printf("%d\n", returns(1));
    printf("%d\n", returns(0));
    nothing(1); nothing(0); puts("");
    loops(); puts("");
    jumps(); puts("");
    printf("%d\n", from_expression(5));
    printf("%d\n", from_expression(-5));
    return 0;
}
