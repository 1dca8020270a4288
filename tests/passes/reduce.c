// A product of the counter becomes a counter, unless an addressing mode could compute it.
void use(long);

void adds_the_stride(long i, long stride) {
    do use(i * stride);
    while (++i < 100);
}

void keeps_a_scale(long i) {
    do use(i * 8);
    while (++i < 100);
}
