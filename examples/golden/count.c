/* A test with input: it counts the lines, words and bytes of count.in. */

#include <ctype.h>
#include <stdio.h>

int main(void) {
    int lines = 0, words = 0, bytes = 0;
    for (int previous = ' ', next; (next = getchar()) != EOF; previous = next) {
        bytes++;
        lines += next == '\n';
        words += isspace(previous) && !isspace(next);
    }
    printf("%d %d %d\n", lines, words, bytes);
    return 0;
}
