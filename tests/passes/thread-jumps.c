// An edge that settles the next test bypasses it.
void first(void), second(void);

void bypasses_a_flag(long a) {
    int found = 0;
    if (a > 0) {
        first();
        found = 1;
    }
    if (found) second();
}

void keeps_an_unrelated_test(long a, long b) {
    if (a > 0) first();
    if (b > 0) second();
}
