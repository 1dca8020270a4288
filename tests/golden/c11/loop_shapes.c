// Loops that are replaced or unrolled, at the edges of their counts.
int putchar(int);

static unsigned char bytes[400];
static int words[400];
static volatile int opaque;

static void show(unsigned long value) {
    if (value > 9) show(value / 10);
    putchar('0' + (int)(value % 10));
}

static void report(void) {
    unsigned long hash = 0;
    for (int i = 0; i < 400; i++) {
        hash = hash * 31 + bytes[i] + (unsigned)words[i];
        bytes[i] = (unsigned char)i;
        words[i] = i;
    }
    show(hash);
    putchar('\n');
}

static void fill(int from, int to, int value) {
    for (int i = from; i < to; i++) bytes[i] = (unsigned char)value;
    for (long i = from; i <= to; i++) words[i + 1] = -1;
    report();
    int i = from;
    do words[i] = 0;
    while (++i < to);
    for (unsigned long j = (unsigned long)from; j < (unsigned long)to; j++) bytes[j + 2] = 0;
    report();
}

int main(void) {
    report();
    for (int from = opaque; from < 200; from += 66)
        for (int to = opaque; to < 300; to += 33) fill(from, to, from - to);
    for (int i = 0; i != 36; i += 2) words[i] += words[i + 1];
    for (int i = 99; i >= 0; i--) words[i] ^= words[i + 3];
    for (unsigned i = 60; i > 0; i -= 3) bytes[i] += bytes[i - 1];
    for (int i = 5; i <= 86; i += 2) words[i] -= i;
    for (unsigned char i = 250; i != 30; i++) words[i] += 7;
    report();
    return 0;
}
