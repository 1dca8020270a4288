// An early return makes no frame. Where every path needs one, it is made at the entry.
// flags: --emit=ltl
long work(long);

long returns_early(long a) {
    if (a < 2) return a;
    return work(a) ^ a;
}

long always_calls(long a) {
    if (work(a) < 2) return 0;
    return work(a) ^ a;
}
