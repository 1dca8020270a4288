// A computation moves into the branch that needs it, unless it may trap.
void use(long);

void sinks_a_product(long a, long b) {
    long product = a * b;
    if (a > 0) use(product);
}

void keeps_a_division(long a, long b) {
    long quotient = a / b;
    if (a > 0) use(quotient);
}
