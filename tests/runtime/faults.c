/* Prints, then commits the fault that its argument names. */

#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

static volatile long zero, minus_one = -1;

static long descend(long depth) {
    volatile char frame[200] = {0};
    return depth == minus_one ? 0 : descend(depth + 1) + frame[0];
}

int main(int count, char **arguments) {
    const char *fault = arguments[count - 1];
    putchar('a');
    printf("%c", 'b');
    putchar('c');
    if (strcmp(fault, "divide") == 0) return (int)(count / zero);
    if (strcmp(fault, "overflow") == 0) return (int)((LONG_MIN + zero) / minus_one);
    if (strcmp(fault, "null") == 0) return ((int *)zero)[100];
    if (strcmp(fault, "wild") == 0) return *(int *)(zero + (1L << 40));
    if (strcmp(fault, "no-address") == 0) return *(int *)(zero + (1L << 60));
    if (strcmp(fault, "recurse") == 0) return (int)descend(0);
    return raise(SIGFPE);
}
