/* What caller.c, callee.c and probes.s share. */

struct layout {
    char tag;
    long wide;
    short triple[3];
    union { int number; unsigned char bytes[5]; } either;
    _Bool flag;
    struct layout *self;
};

enum colour { RED = -1, GREEN, BLUE = 1000 };

/* A union's class depends on the order and the nesting of its members, and on an empty bit-field. */
union integer_first { long words[2]; double real; long double extended; };
union integer_last { double real; long double extended; long words[2]; };
union nested { long words[2]; union { double real; long double extended; } inner; };
union with_empty_field { int : 0; double real; };
struct __attribute__((packed)) misaligned { short before; union { unsigned bits : 19; } field; };

/* callee.c */
unsigned misaligned_bits(struct misaligned);
double add_unions(union integer_first, union integer_last, union nested, union with_empty_field);
extern int counter;
extern const char *const names[3];
extern long table[];
long weigh(signed char a, unsigned char b, short c, unsigned short d, int e, unsigned f,
           signed char g, unsigned short h, int i, long j, _Bool k);
signed char low_byte(long n);
unsigned short low_half(long n);
_Bool is_set(long n);
enum colour next_colour(enum colour colour);
unsigned long fill(struct layout *layout);
long fold(long (*step)(long, long, long, long, long, long, long, long), int count);
int (*own_address(void))(void);
int bump(void);
long busy(long seed);
long widen(int narrow, unsigned natural);
int misalignment_at_depth(int depth);

/* caller.c */
extern long from_caller;

/* probes.s */
int misalignment(void);
int misalignment_with_seven(int, int, int, int, int, int, int);
int keeps_saved_registers(long (*function)(long));
long call_with_dirty_halves(long (*function)(int, unsigned));
signed char dirty_minus_two(void);
_Bool dirty_false(void);
int vector_count(int, ...);
