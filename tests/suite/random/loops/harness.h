/* Runs a loop on every small count, with arrays that end at a guard page or overlap, and prints a
   hash of all that it did. In an interpreter, the end of a block serves as the guard page. */
int printf(const char *, ...);
void *malloc(unsigned long);
void *mmap(void *, unsigned long, int, int, int, long);
int mprotect(void *, unsigned long, int);

enum { PAGE = 4096, SLACK = 20 };
static char *ends[3];
static unsigned long state = 1, hash;

static void prepare(void) {
    for (int i = 0; i < 3; i++) {
#ifdef INTERPRETED
        ends[i] = (char *)malloc(PAGE) + PAGE;
#else
        ends[i] = (char *)mmap(0, 2 * PAGE, 3, 0x22, -1, 0) + PAGE;
        mprotect(ends[i], PAGE, 0);
#endif
    }
}

/* Often near a power of two, where carries and saturation happen. */
static long any(void) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    unsigned long bits = state ^ state >> 29;
    return state >> 62 ? bits : (1ul << ((8 << (bits & 3)) - 1 - (bits >> 2 & 1))) * (bits >> 3 & 3) - (bits >> 5 & 1);
}

static void mix(unsigned long value) { hash = (hash ^ value) * 1099511628211u + (hash >> 40); }

static void mix_real(double value) {
    union { double real; unsigned long bits; } both = {value};
    mix(value == value ? both.bits : 1);
}

#define IS_REAL(T) ((T)0.5 != 0)
#define ANY(T) (IS_REAL(T) ? (T)((T)(signed char)any() / 8) : (T)any())
#define MIX(T, value) (IS_REAL(T) ? mix_real(value) : mix((long)(value)))
#define FILL(T, p, count) for (int i = 0; i < (count); i++) p[i] = ANY(T)
#define READ(T, p, count) for (int i = 0; i < (count); i++) MIX(T, p[i])

#ifdef INTERPRETED
#define COUNTS(n) for (int n = 1; n < 40; n += 17)
#else
#define COUNTS(n) for (int n = 0; n < 70; n += n < 35 ? 1 : 15)
#endif

/* Each array has `extra` elements more than the count. If `overlaps`, the second is then moved
   onto the first, a little above or below it. */
#define TRY(loop, A, B, C, R, extra, overlaps)                                   \
    hash = 0;                                                                    \
    COUNTS(n) for (int round = 0; round <= overlaps; round++) {                  \
        int size = n + extra, distance = (unsigned long)any() % (2 * SLACK);     \
        A *a = (A *)ends[0] - size - round * SLACK;                              \
        B *b = round ? (B *)a - SLACK + distance : (B *)ends[1] - size;          \
        C *c = (C *)ends[2] - size;                                              \
        FILL(A, a, size);                                                        \
        FILL(B, b, size);                                                        \
        FILL(C, c, size);                                                        \
        R result = loop(a, b, c, n, ANY(C));                                     \
        MIX(R, result);                                                          \
        READ(A, a, size);                                                        \
        READ(B, b, size);                                                        \
    }                                                                            \
    printf(#loop " %lx\n", hash)
