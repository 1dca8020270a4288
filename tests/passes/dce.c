// What nothing needs goes, unless it may stop the program.
void removes_a_product(long a, long b) { a * b; }

long removes_a_cycle(long n) {
    long unused = 1;
    for (; n > 9; n >>= 1) unused *= n;
    return n;
}

void keeps_a_division(long a, long b) { a / b; }

long keeps_a_read_through_a_pointer(long *p) { return 0 * *p; }
