// Members of a union overlap, whatever their types, and so does any object with its bytes.
#include <stdint.h>
#include <stdio.h>
#include <string.h>

union word {
    uint64_t whole;
    uint32_t halves[2];
    struct { int16_t low, middle; int32_t high; } parts;
    signed char bytes[8];
};

static uint64_t patch(union word *word, int at)
{
    word->whole = 0x1122334455667788;
    word->halves[at] = 0xfffefdfc;
    word->bytes[at] = 1;
    return word->whole;
}

static int through_bytes(int *number, unsigned char *bytes)
{
    *number = 0x01020304;
    bytes[1] = 0xff;
    return *number;
}

int main(void)
{
    union word word = { .halves = { 0x8000ffff, 7 } }, copy;
    printf("%lx %d %d %d %d\n", word.whole, word.parts.low, word.parts.middle, word.parts.high, word.bytes[3]);
    copy = word;
    printf("%lx ", patch(&word, 0));
    printf("%lx %lx\n", patch(&word, 1), copy.whole);
    for (int i = 0; i < 8; i++) {
        copy.bytes[i] += (signed char)(copy.whole >> 4);
        printf("%x ", copy.halves[i / 4]);
    }
    int number;
    short halves[2];
    printf("%x ", through_bytes(&number, (unsigned char *)&number));
    memcpy(halves, &number, sizeof number);
    printf("%d %d %zu\n", halves[0], halves[1], sizeof(union { char text[9]; int number; }));
    return 0;
}
