// A field is loaded before the loop and stored after it, if nothing else can see it in between.
struct counter { long total; };
struct spare { struct spare *next; };
void observe(void);

void keeps_in_a_register(struct counter *c, long n) {
    do c->total += n;
    while (--n);
}

long total;

void keeps_a_variable_past_a_volatile_access(long n) {
    do {
        volatile long copy = n;
        total += n;
    } while (--n);
}

long rows[8];

void keeps_each_as_far_out_as_it_can(long n) {
    for (long row = 0; row < n; row++) {
        total += row;
        for (long i = 0; i < n; i++) rows[row] += i;
    }
}

void stores_before_each_call(struct counter *c, long n) {
    do {
        c->total += n;
        observe();
    } while (--n);
}

void still_stores_where_memory_may_change_type(struct counter *c, struct spare *s, long n) {
    do {
        c->total = n;
        s[n].next = 0;
    } while (--n);
}

void adds_no_store_that_may_not_happen(struct counter *c, long n) {
    do
        if (n == 5) c->total += n;
    while (--n);
}

void spares_only_the_loads_of_a_maximum(struct counter *c, long n) {
    do
        if (c->total < (n ^ 5)) c->total = n;
    while (--n);
}
