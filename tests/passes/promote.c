// A struct whose address goes nowhere moves to registers.
struct pair { long first, second; };
void use(long *);

long promotes_fields(long a, long b) {
    struct pair sums = { a, b };
    while (sums.first < 100) sums.first += sums.second;
    return sums.first;
}

long promotes_across_a_join(long a, long b) {
    struct pair range = { a, b };
    if (a > b) range = (struct pair){ b, a };
    return range.second / range.first;
}

long keeps_what_escapes(long a) {
    use(&a);
    return a;
}

long keeps_a_volatile(long a) {
    volatile long copy = a;
    return copy;
}
