// A store goes if it is overwritten before anything can read it.
void removes_the_first(long *p, long *q) {
    *p = 1;
    *q = 2;
    *p = 3;
}

long keeps_what_may_be_read(long *p, long *q) {
    *p = 1;
    long seen = *q;
    *p = 2;
    return seen;
}

void keeps_a_volatile(volatile long *p) {
    *p = 1;
    *p = 2;
}
