// unlike gcc: it mixes the 64-bit int with the platform's.
// uint32_t wraps, formats follow their arguments, and pointers to libc's functions keep the sign.
int abs(int);
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int strcmp(const char *, const char *);
int (*const table[])(const char *, const char *) = { strcmp, &strcoll };

int toupper(int);
int before(void) { return toupper(1); }

int main(int argc, char **argv) {
    uint32_t hash = 0xfffffff0;
    int32_t small[2] = { 0, 7 };
    int wide = 0;
    printf("%x %x %d\n", (hash + 0x20) >> 1, ~hash >> 1, hash * 0x9E3779B9 >> 28);
    printf("%d %x %x\n", hash + argc * 32, (int32_t)-1, -1);
    sscanf("-5 -6000000000", "%d %d", &small[0], &wide);
    printf("%d %d %*d\n", small[0], small[1], 12, wide);
    printf("%d %d %d\n", table[0]("a", "b") < 0, table[1]("a", "b") < 0, table[0] == strcmp);
    printf("%d %d %d\n", abs(-5000000000), -1 < sizeof(int), before());
    return argv[argc] != NULL;
}

int toupper(int c) { return c << 40; }
