// The top of a hot loop is aligned. The target of a jump forwards is not.
// flags: --emit=asm
void aligns_a_loop(volatile long *p, long n) {
    do *p = n;
    while (--n);
}

void leaves_a_branch(volatile long *p, long n) {
    if (n > 0) *p = n;
    *p = 0;
}
