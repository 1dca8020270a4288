/* Operators on atomic objects that are no integers go through their bits, and find the object once. */
#include <stdio.h>

struct pair { char a; short b; };
static _Atomic double real = 1.5;
static _Atomic float singles[2] = {1, 2};
static _Atomic _Bool flag;
static _Atomic struct pair pair;
static _Atomic(float _Complex) complex;
static _Atomic unsigned char byte = 250;

int main(void) {
    int i = 0;
    double old = real++;
    real *= 4;
    singles[i++] += 0.5;
    singles[i++] /= 8;
    printf("%g %g %g %g %d\n", old, real, singles[0], singles[1], i);
    flag += 2; flag++;
    int was = flag--;
    printf("%d %d\n", was, flag);
    struct pair stored = pair = (struct pair){1, 2}, loaded = pair;
    complex = 1.0fi; complex *= complex;
    float _Complex z = complex;
    printf("%d %d %g\n", stored.a, loaded.b, __real__ z);
    int sum = byte += 10;
    int difference = byte -= 5;
    byte *= 0.5;
    printf("%d %d %d\n", sum, difference, byte);
    return 0;
}
