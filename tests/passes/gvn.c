// A value that is at hand is not computed or loaded again, unless memory may have changed.
struct pair { long first, second; };

long reuses_a_product(long a, long b) { return (a * b) ^ (b * a + 1); }

long forwards_past_another_field(struct pair *p, struct pair *q) {
    p->first = 1;
    q->second = 2;
    return p->first;
}

long reloads_after_the_same_field(struct pair *p, struct pair *q) {
    p->first = 1;
    q->first = 2;
    return p->first;
}

long rereads_a_volatile(volatile long *p) { return *p - *p; }
