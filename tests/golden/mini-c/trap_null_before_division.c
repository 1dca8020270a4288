// The division is the same in every iteration, but the read comes first.
// trap: null pointer
struct cell { int value; struct cell *next; };

int sum(struct cell *cell, int divisor, int n) {
    int total;
    total = 0;
    while (n > 0) {
        total = total + cell->value + 100 / divisor;
        cell = cell->next;
        n = n - 1;
    }
    return total;
}

int main() { return sum(0, putchar(10) - 10, putchar(10)); }
