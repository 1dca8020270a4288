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

struct buffer { long length, capacity; };
void grow(struct buffer *);

long reloads_only_after_the_call(struct buffer *b) {
    if (b->length == b->capacity) grow(b);
    return b->length;
}
