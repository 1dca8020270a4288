// A short return is copied to the jumps that lead to it. A long one is shared.
// flags: --emit=asm -fno-align-loops
void copies_a_short_tail(volatile long *p, long a) {
    if (a == 1) p[1] = 1;
    else p[2] = 2;
    *p = 0;
}

void shares_a_long_tail(volatile long *p, long a) {
    if (a == 1) p[1] = 1;
    else p[2] = 2;
    *p = 0, *p = 1, *p = 2, *p = 3;
}
