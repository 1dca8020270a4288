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

void reuses_a_load_in_both_arms(long *p) {
    if (*p > 0) *p -= 1;
    else *p *= 3;
}

struct link { struct link *previous, *next; };

void keeps_a_value_that_is_stored_again(struct link *l) {
    l->previous->next = l->next;
    l->next->previous = l->previous;
}

union shifted { long whole; char bytes[16]; };

long reloads_where_the_same_value_may_overlap(union shifted *p, union shifted *q) {
    q->whole = p->whole;
    return p->whole;
}

int compares_the_dividend(long a) { return a / 10 > 3; }

long cancels_a_factor(long a) { return a * 8 / 32; }
