// A loop that stores one byte value everywhere becomes a call of memset.
void clears(int *a, int n) {
    for (int i = 0; i < n; i++) a[i] = 0;
}

void keeps_a_value_whose_bytes_differ(int *a, long n) {
    for (long i = 0; i < n; i++) a[i] = 1;
}

long keeps_a_loop_whose_counter_is_wanted(char *a, long n) {
    long i = 0;
    do a[i] = 0;
    while (++i < n);
    return i;
}
