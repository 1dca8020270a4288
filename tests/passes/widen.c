// A 32-bit index that cannot overflow is counted in 64 bits.
// flags: --emit=rtl --after=widen -fno-vectorize
void widens(char *p, int i) {
    do p[i] = i;
    while (++i < 100);
}

void keeps_a_counter_that_may_wrap(char *p, unsigned i) {
    do p[(int)i] = i;
    while (++i != 100);
}
