// What both arms compute goes before the branch, unless it could trap.
void left(long);
void right(long);

void computes_once(long a, long b) {
    if (a < b) left(a * b);
    else right(a * b);
}

void keeps_a_division_after_the_call(long a, long b) {
    if (a < b) {
        left(0);
        left(a / b);
    } else {
        right(a / b);
    }
}
