// The tags and constants that a definition's parameters declare last to the end of its body.
#include <stdio.h>

enum { GREEN = 9 };
struct pair { char other; };

int colour(enum { RED = 3, GREEN } given) { return given + GREEN; }

int size(struct pair { int first, second; } *unused) { return sizeof(struct pair); }

int completed(struct later *pointer) {
    struct later { int value; } local = { 7 };
    pointer = &local;
    return pointer->value;
}

// Only the function's own list counts, not that of its result or of a parameter.
int (*chooser(int (*given)(enum { GREEN = 1 } one)))(enum { GREEN = 2 } two) {
    printf("%d\n", GREEN);
    return 0;
}

int main(void) {
    printf("%d %d %d\n", colour(0), size(0), completed(0));
    printf("%d %d\n", GREEN, (int)sizeof(struct pair));
    chooser(0);
}
