// A loop that only fills an array, copies one or seeks a zero becomes a call of the library.
void clears(int *a, int n) {
    for (int i = 0; i < n; i++) a[i] = 0;
}

void copies(short *restrict to, const short *restrict from, unsigned long n) {
    while (n--) *to++ = *from++;
}

const char *finds_the_end(const char *text) {
    while (*text) text++;
    return text;
}

void keeps_a_value_whose_bytes_differ(int *a, long n) {
    for (long i = 0; i < n; i++) a[i] = 1;
}

void keeps_a_copy_that_may_overlap(char *to, const char *from, long n) {
    for (long i = 0; i < n; i++) to[i] = from[i];
}
