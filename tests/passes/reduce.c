// A product of the counter becomes a counter, unless a shift computes it as cheaply.
void use(long);

void adds_the_stride(long i, long stride) {
    do use(i * stride);
    while (++i < 100);
}

void keeps_a_power_of_two(long i) {
    do use(i * 8);
    while (++i < 100);
}
