// A long chain of tests becomes a switch, and a pair of bounds one test.
void hit(void);

void forms_a_switch(int c) {
    if (c == 1 || c == 3 || c == 5 || c == 7 || c == 9 || c == 11) hit();
}

void forms_a_range_test(int c) {
    if (c >= '0' && c <= '9') hit();
}

void keeps_a_short_chain(int c) {
    if (c == 1 || c == 3) hit();
}
