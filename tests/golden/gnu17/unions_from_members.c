/* A member's value becomes a union by a cast, or by being passed for a transparent union. */
#include <stdio.h>

union number { int whole; double real; struct pair { short a, b; } pair; };
typedef union { int *integer; const char *text; } __attribute__((transparent_union)) Pointer;

static double real_of(union number n) { return n.real; }
static int first(Pointer p) { return p.text ? *p.text : -1; }

int main(void) {
    struct pair pair = {3, 4};
    union number n = (union number)7;
    printf("%d %g %d\n", n.whole, real_of((union number)2.5), ((union number)pair).pair.b);
    printf("%d\n", (n.whole ? (struct pair)pair : (struct pair){5, 6}).a);
    printf("%d %d %d\n", first(&n.whole), first("A"), first(0));
    return 0;
}
