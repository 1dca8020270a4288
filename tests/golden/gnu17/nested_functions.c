// Nested functions reach the variables of those around them through static links.
#include <stdio.h>

static int apply(int (*function)(int), int value) { return function(value); }

static int levels(int a) {
    int total = 0;
    int middle(int b) {
        int inner(int c) {
            total += a * b * c;
            return c > 1 ? inner(c - 1) : total;
        }
        return b > 1 ? inner(b) + middle(b - 1) : inner(1);
    }
    int sibling(void) { return middle(3); }
    int result = sibling();
    return result + total;
}

static int parity(int n) {
    int steps = 0;
    auto int is_odd(int);
    int is_even(int k) { return k == 0 || is_odd(k - 1); }
    int is_odd(int k) { return steps++, k != 0 && is_even(k - 1); }
    int answer = is_even(n);
    return answer * 100 + steps;
}

/* Each activation has its own frame. */
static int depth(int n) {
    int own(void) { return n; }
    return n == 0 ? 0 : depth(n - 1) * 10 + own();
}

static void arrays(int n) {
    struct pair { double x, y; } pair = {1, 2};
    int squares[n];
    struct pair fill(void) {
        for (unsigned i = 0; i < sizeof squares / sizeof *squares; i++)
            squares[i] = i * i;
        pair.y += n;
        return pair;
    }
    double y = fill().y;
    printf("%g %d\n", y, squares[n - 1]);
}

int main(void) {
    static int factor = 3;
    int triple(int x) { return factor * x; }
    printf("%d %d %d %d\n", levels(2), parity(7), depth(4), apply(triple, 5));
    arrays(6);
}
