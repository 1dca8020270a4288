// Sizes, alignments and bit positions under `packed`, `aligned` and `#pragma pack`.
#include <stddef.h>
#include <stdio.h>

static void dump(const char *name, const void *object, size_t size, size_t alignment) {
    printf("%s: size %zu, alignment %zu,", name, size, alignment);
    for (size_t i = 0; i < size && i < 24; i++)
        printf(" %02x", ((const unsigned char *)object)[i]);
    printf("\n");
}

#define SHOW(type, ...)                                                                            \
    do {                                                                                           \
        static type object = {__VA_ARGS__};                                                        \
        dump(#type, &object, sizeof object, _Alignof(type));                                       \
    } while (0)

typedef int loose_int __attribute__((aligned(1)));
typedef short tight_short __attribute__((aligned(8)));
typedef int byte __attribute__((mode(QI)));
enum __attribute__((packed)) small { SMALL = 200 };
enum negative { NEGATIVE = -200 } __attribute__((packed));

struct straddling { char a; int b : 20, c : 20; long d : 40; };
struct padded { char a; int : 0; char b; short : 3; _Bool c : 1; };
struct unnamed { char a; long : 5; };
struct __attribute__((packed)) packed { char a; int b : 30; long c; };
struct one_packed { char a; int b __attribute__((packed)); short c; };
struct raised { char a; int b __attribute__((packed, aligned(2))); } __attribute__((aligned(32)));
struct by_typedef { char a; loose_int b; tight_short c; byte d; };
struct enums { enum small a; enum negative b; enum small c : 8; };
union mixed { int : 9; char a : 3; long b : 33; };
struct whole { short a; tight_short b : 16; loose_int c : 32; };
struct over { char a; _Alignas(64) char b; };

#pragma pack(push, outer, 2)
struct two { char a; long b; int c : 28, d : 28; };
_Pragma("pack(push, 1)")
struct one { char a; int : 0; short b; struct two c; };
#pragma pack(pop, outer)
struct natural { char a; long b; };

int main(void) {
    SHOW(struct straddling, 1, -1, 0x12345, -2);
    SHOW(struct padded, 1, 2, 1);
    SHOW(struct unnamed, 1);
    SHOW(struct packed, 1, -1, 3);
    SHOW(struct one_packed, 1, 2, 3);
    SHOW(struct raised, 1, 2);
    SHOW(struct by_typedef, 1, 2, 3, 4);
    SHOW(struct enums, SMALL, NEGATIVE, SMALL);
    SHOW(union mixed, -1);
    SHOW(struct whole, 1, 2, 3);
    SHOW(struct over, 1, 2);
    SHOW(struct two, 1, 2, 3, 4);
    SHOW(struct one, 1, 2, {3});
    SHOW(struct natural, 1, 2);
    struct raised raised;
    printf("%zu %zu\n", __alignof__(raised.b), offsetof(struct over, b));
}
