// A division by a constant becomes a multiplication, with no correction where the sign is known.
int multiplies(int a) { return a / 10; }

int knows_the_sign(int a) { return a < 0 ? 0 : a / 10; }

int keeps_a_variable_divisor(int a, int b) { return a / b; }

int keeps_a_division_by_zero(int a) { return a / 0; }
