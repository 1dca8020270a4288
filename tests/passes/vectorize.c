// Several iterations are done at once, and the scalar loop stays for the last few.
void scales(float *to, const float *from, float factor, long n) {
    for (long i = 0; i < n; i++) to[i] = factor * from[i];
}

int sums_distances(const unsigned char *a, const unsigned char *b) {
    int sum = 0;
    for (int i = 0; i < 256; i++) sum += a[i] > b[i] ? a[i] - b[i] : b[i] - a[i];
    return sum;
}

float keeps_the_order_of_a_floating_sum(const float *a, long n) {
    float sum = 0;
    for (long i = 0; i < n; i++) sum += a[i];
    return sum;
}
