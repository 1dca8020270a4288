// A range that was split for an early return keeps its register across the split, unless its two
// parts cannot have the same one.
// flags: --emit=ltl
long work(long);

long needs_no_move(long *p) {
    long a = *p;
    if (a < 2) return 0;
    return work(a * p[1]) + 1;
}

long moves_to_a_saved_register(long a) {
    if (a < 2) return 0;
    return work(1) + a;
}
