// What one iteration stores, the next does not load, unless another store may have changed it.
void carries(long *a, long i) {
    do a[i] = a[i - 1] ^ i;
    while (++i < 100);
}

void reloads_after_another_store(long *a, long *other, long i) {
    do {
        a[i] = a[i - 1] ^ i;
        *other = 0;
    } while (++i < 100);
}
