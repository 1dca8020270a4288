// What the smart constructors and the tiles make of expressions.
struct pair { int first; int second; };
int effect();

int constants_meet(int a, int b) { return (1 + a) + (2 + b); }
int constant_crosses_a_comparison(int e) { return e + 1 < 10; }
int negated_comparison(int a, int b) { return !(a < b); }

int zero_times_pure(int a, int b) { return 0 * (a + b); }
int zero_times_a_call() { return 0 * effect(); }
int zero_times_a_division(int a, int b) { return 0 * (a / b); }
int zero_times_a_read(struct pair *p) { return 0 * p->first; }

int field(struct pair *p) { return p->second; }
int element(int *a, int i) { return a[i + 2]; }
int lea_for_a_sum(int a, int b) { return a + 4 * b + 7; }
int lea_for_a_product(int a) { return a * 9; }
int shift(int a) { return a * 16; }

int division_by_a_power_of_two(int a) { return a / 8; }
int division_by_a_constant(int a) { return a / 10; }
int division_by_zero(int a) { return a / 0; }
