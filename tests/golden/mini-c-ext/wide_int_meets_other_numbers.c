/* With a 64-bit int, a long bit-field is promoted to int, and floating arguments keep their formats. */
// unlike gcc: it needs the 64-bit int
#include <stdio.h>

struct flags { unsigned small : 3; unsigned large : 40; };

int main() {
    struct flags f = {5, 1099511627775};
    int big = 9007199254740993;
    float tenth = 0.1;
    int squares[f.small];
    printf("%d %d %d\n", f.small - 6, f.large + 1, (int)1e15);
    printf("%.1f %d %.3f %d\n", big + 0.0, big, tenth, sizeof squares);
    return 0;
}
