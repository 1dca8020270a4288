// flags: --emit=asm -fno-align-loops
// Rare paths that end alike share their end.
_Noreturn void fail(const char *message, int code);

int checks(int first, int second) {
    if (first < 0) fail("first", 1);
    if (second < 0) fail("second", 1);
    return first + second;
}
