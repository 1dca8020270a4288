/* Short and vast case ranges, a switch on 128 bits, local labels and computed goto. */
#include <limits.h>
#include <stdio.h>

static int kind(long x) {
    switch (x) {
    case LONG_MIN ... -1000: return 1;
    case 'a' ... 'z': return 2;
    case 1000 ... 1L << 40: x = 3; break;
    default: x = 0;
    case 7: x += 10;
    }
    return (int)x;
}
static int high(unsigned long x) { switch (x) { case 5 ... ULONG_MAX - 1: return 1; case ULONG_MAX: return 2; } return 0; }
static int wide(__int128 x) {
    switch (x) { case 1: return 1; case ((__int128)1 << 64) + 1: return 2; case -((__int128)1 << 100) ... -2: return 3; }
    return 0;
}
static int run(const char *code) {
    static void *const table[] = {&&stop, &&add, &&twice};
    static const int distance[] = {&&stop - &&stop, &&add - &&stop, &&twice - &&stop};
    int value = 0;
    goto *table[*code++ - '0'];
add:
    value += 1;
    goto *(&&stop + distance[*code++ - '0']);
twice:
    value *= 2;
    goto *table[*code++ - '0'];
stop:
    return value;
}
#define FIND(text, c) ({ __label__ found; int at = 0; for (; (text)[at]; at++) if ((text)[at] == (c)) goto found; at = -1; found: at; })

int main(void) {
    long values[] = {LONG_MIN, -1000, -999, 7, 'a', 'z', 999, 1000, 1L << 40, (1L << 40) + 1};
    for (int i = 0; i < 10; i++) printf("%d ", kind(values[i]));
    printf("\n%d %d %d %d\n", high(4), high(5), high(1UL << 63), high(-1));
    __int128 one = 1;
    printf("%d %d %d %d %d\n", wide(1), wide((one << 64) + 1), wide((one << 65) + 1), wide(-(one << 70)), wide(-1));
    printf("%d %d %d\n", run("112120"), FIND("label", 'b'), FIND("label", 'x'));
    return 0;
}
