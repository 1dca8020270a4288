// What seldom runs moves out of line. With nothing to go by, the source's order stays.
// flags: --emit=asm -fno-align-loops
void first(void), second(void);

void moves_an_equal_case_down(long a, long b) {
    if (a == b) first();
    else second();
}

void keeps_an_even_choice(long a, long b) {
    if (a < b) first();
    else second();
}
