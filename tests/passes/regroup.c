// The invariant terms of an address are summed first, so that they can leave the loop.
void gathers_the_row(char *p, long row, long x) {
    do p[row + x] = 0;
    while (--x);
}

void keeps_a_sum_that_may_wrap(char *p, unsigned row, unsigned x) {
    do p[row + x] = 0;
    while (--x);
}
