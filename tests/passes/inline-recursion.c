// A small recursive function is inlined into itself, unless it does output.
int putchar(int);

long inlines_itself(long n) { return n ? inlines_itself(n - 1) ^ n : 0; }

void stays_beside_output(int n) {
    if (!n) return;
    stays_beside_output(n - 1);
    putchar(n);
}
