// What is the same in every iteration moves out, unless it could then trap too early.
int putchar(int);

void hoists_a_division(long *out, long n, long a, long b) {
    do out[n] = a / b;
    while (--n);
}

void keeps_a_division_after_output(long *out, long n, long a, long b) {
    do {
        putchar('.');
        *out = a / b;
    } while (--n);
}

void keeps_a_load_that_may_change(long *out, long n, long *in) {
    do out[n] = *in + 1;
    while (--n);
}
