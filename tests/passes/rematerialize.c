// With no register for it, a constant is made again at each use. Any other value is spilled.
// flags: --emit=ltl --registers=3
void use(long);

void makes_a_constant_again(void) {
    use(0x123456789);
    use(0x123456789);
}

void spills_a_variable(long a) {
    use(a);
    use(a);
}
