// The term that waits for the last iteration is added last, unless a partial sum is needed too.
long adds_the_hash_last(long *a, long *b, long i) {
    long hash = 0;
    do hash = hash * 31 + a[i] + b[i];
    while (--i);
    return hash;
}

long keeps_a_partial_sum(long *a, long *b, long i) {
    long hash = 0;
    do hash = (a[i] = hash * 31 + a[i]) + b[i];
    while (--i);
    return hash;
}
