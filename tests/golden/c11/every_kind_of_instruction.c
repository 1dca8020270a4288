// A little of everything that the back end handles. The unit tests of the verifier and of the
// interpreters damage this program's functions, so each value here reaches the output.

#include <stdio.h>

long table[8] = {3, 1, 4, 1, 5, 9, 2, 6};

void print(unsigned long n) {
    if (n > 9) print(n / 10);
    putchar('0' + n % 10);
}

void show(long n) {
    print(n);
    putchar('\n');
}

long stacked(long a, int b, long c, int d, long e, int f, long unused, int g, long h) {
    long sum = a;
    for (int i = 0; i < g; i++) sum = sum * h + (b ^ i) - c + d * e + (f << i);
    show(sum);
    return sum + a + b + c + d + e + f + g + h;
}

long passed_on(long a, int b, long c, int d, long e, int f, long g, int h, long i) {
    return stacked(i, h, g, f, e, d, c, b, a);
}

long dispatch(int code, long x) {
    switch (code) {
    case 0: return x + 0x123456789abL;
    case 1: return -x;
    case 2: return ~x;
    case 3: x *= 7;
    case 4: return x >> code;
    case 6: return x % (code + 5);
    default: return table[code & 7];
    }
}

void scramble(unsigned char *bytes, short *halves, int count) {
    for (int i = 0; i < count; i++) {
        bytes[i] += halves[i] > 20 ? halves[i] : i;
        halves[i] = bytes[i] * -300;
    }
}

long locals(int seed) {
    if (seed < 0) return 1;
    unsigned char bytes[16];
    short halves[16];
    for (int i = 0; i < 16; i++) halves[i] = bytes[i] = seed * i;
    scramble(bytes, halves, 16);
    long sum = 0;
    for (int i = 0; i < 16; i++) sum = sum * 3 + bytes[i] + halves[i] + (bytes[i] == 7);
    return sum;
}

long (*indirect)(int, long) = dispatch;

int main(void) {
    long big = 0x10000000001L, mixed = 5;
    for (int i = 0; i < 8; i++) {
        long first = indirect(i, big + i), second = locals(i - 1);
        mixed += first ^ second;
        show(first);
        show(second);
    }
    show(passed_on(3, 4, big, 6, mixed % big, 8, -big, 10, big + 2));
    show(mixed);
    return 0;
}
