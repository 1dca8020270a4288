// Compound literals are objects: static at file scope, and set afresh each time in a block.
#include <stdio.h>

struct list { int head; const struct list *tail; };

static int *primes = (int[]){ 2, 3, 5, 7 };
static const struct list *constant = &(struct list){ 1, &(struct list){ 2, 0 } };

// Outside an initializer, its braces must not be taken for a function's.
_Static_assert(sizeof((char[]){ 1, 2, 3 }) == 3, "three elements");
extern char as_long[sizeof (long){ 0 }];

static int sum(const struct list *list) { return list ? list->head + sum(list->tail) : 0; }

int main(void)
{
    primes[0] += primes[3];
    printf("%d %d %zu\n", primes[0], sum(&(struct list){ 10, constant }), sizeof (char[]){ "four" });
    for (int i = 0; i < 3; i++) {
        int *pair = (int[2]){ i };
        pair[1] += 5;
        printf("%d %d %d\n", pair[0], pair[1], ++(int){ i });
    }
    struct pair { int a, b; } pair = { 1, 2 };
    pair = (struct pair){ pair.b, pair.a };
    printf("%d %d\n", pair.a, pair.b);
    return 0;
}
