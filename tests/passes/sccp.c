// A variable is constant if only code that never runs could change it.
long sees_through_a_loop(long n) {
    long x = 1;
    while (n-- > 0)
        if (x != 1) x = 2;
    return x;
}

long keeps_what_varies(long n) {
    long x = 1;
    while (n-- > 0)
        if (x == 1) x = 2;
    return x;
}
