/* A test with no input: it must print gcd.out. */

#include <stdio.h>

static int gcd(int a, int b) { return b == 0 ? a : gcd(b, a % b); }

int main(void) {
    printf("%d %d %d\n", gcd(1071, 462), gcd(17, 5), gcd(0, 9));
    return 0;
}
