// A loop that is tested at its top gets a copy of the test in front.
void step(long);

void rotates(long n) {
    for (long i = 0; i < n; i++) step(i);
}

void keeps_a_test_at_the_bottom(long n) {
    do step(n);
    while (--n);
}
