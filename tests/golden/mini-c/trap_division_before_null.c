// The read is the same in every iteration, but the division comes first.
// trap: division by zero
struct cell { int value; };

int sum(struct cell *cell, int divisor, int n) {
    int total;
    total = 0;
    while (n > 0) {
        total = total + n / divisor;
        total = total + cell->value;
        n = n - 1;
    }
    return total;
}

int main() { return sum(0, putchar(10) - 10, putchar(10)); }
