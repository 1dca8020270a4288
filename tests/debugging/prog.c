#include <stdio.h>
volatile int sink;
static int square(int x) {
    sink = x;
    return x * x;
}
static int sum_of_squares(int a, int b) {
    int first = square(a);
    int second = square(b);
    return first + second;
}
int report(int n) {
    if (n < 0)
        return 0;
    int total = sum_of_squares(n, n + 1);
    printf("%d\n", total);
    return total;
}
int (*volatile pointer)(int) = report;
int main(int argc, char **argv) {
    int result = pointer(argc);
    sink = result;
    return 0;
}
