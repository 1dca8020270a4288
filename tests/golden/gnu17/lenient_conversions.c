/* Under -fpermissive, what gcc only warns of means what it does there. */
// flags: -fpermissive
#include <stdio.h>

static int no_value(int early) { if (early) return; return 5; }
static void with_value(int *p) { return ++*p; }

int main(void) {
    long cell = 3;
    int count = 0;
    long address = &cell;
    long *back = address;
    char *bytes = &cell;
    no_value(1);
    with_value(&count);
    printf("%ld %d %d %d %d\n", *back, *bytes, bytes == back, back != 1, count);
    printf("%d %d\n", later(20), (count ? bytes : back) == &cell);
    register int kept[2] = {4, 5};
    void *raw = &cell;
    printf("%d %d\n", kept[1], (char *)&raw[3] - bytes == sizeof(void) * 3);
    return 0;
}

int later(int n) { return n + 1; }
