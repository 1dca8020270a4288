/* The smallest program worth following through the compiler. It is strict mini-C, where `int`
   has 64 bits and putchar is the only output. Try `minicc --emit=rtl factorial.c`. */

int factorial(int n) {
    if (n <= 1) return 1;
    return n * factorial(n - 1);
}

int print(int n) {
    if (n >= 10) print(n / 10);
    return putchar('0' + n - n / 10 * 10);
}

int main() {
    print(factorial(20));
    putchar('\n');
    return 0;
}
