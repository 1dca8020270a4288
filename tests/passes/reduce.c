// A product of the counter becomes a counter, unless an addressing mode could compute it. Then the
// invariant terms are added ahead of the loop. Value numbering has yet to clean up the preheader.
void use(long);

void adds_the_stride(long i, long stride) {
    do use(i * stride);
    while (++i < 100);
}

void keeps_a_scale(long i) {
    do use(i * 8);
    while (++i < 100);
}

void steps_down_a_column(long *a, int k, int n, int j) {
    do use(a[k * n + j]);
    while (++k < n);
}

void indexes_from_the_row(long *a, int row, int k, int n) {
    do use(a[row + k]);
    while (++k < n);
}

void keeps_an_index_that_may_wrap(long *a, unsigned row, unsigned k, unsigned n) {
    do use(a[(int)(row + k)]);
    while (++k < n);
}
