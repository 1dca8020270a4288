// Every kind of symbol, section and relocation. main.c calls `check`, which gives 0 if all is well.
#include <stdlib.h>
#include <string.h>

#define WITH(...) __attribute__((__VA_ARGS__))
#define APART WITH(noinline)

extern int imported;
extern _Thread_local int imported_in_thread;
extern int missing(void) WITH(weak);
extern int never_used(void) WITH(weak);
static int length_of(const char *) WITH(weakref("strlen"));
extern int magnitude(int) __asm__("abs");

int tentative;
int initialized = 1;
static int zeros[100];
static const char *const names[] = {"first", "second" + 1, 0, "third"};
static const int *const inside = &zeros[7];
static struct { char tag; long value; char rest[20]; } padded = {1, 2};
int weak_object WITH(weak) = 3;
int hidden_object WITH(visibility("hidden")) = 4;
char aligned_object WITH(aligned(4096)) = 5;
extern int other_name WITH(alias("initialized"));
int café = 6;
static struct {} nothing WITH(used);

_Thread_local int in_thread = 7;
static _Thread_local int zero_in_thread[3];

static const int listed WITH(used, section("list")) = 8;
int also_listed WITH(section("list")) = 9;
int in_named_zeros WITH(section(".bss.mine"));
const int in_named_data WITH(section(".data.mine")) = 10;

static int started;
WITH(constructor) static void start(void) { started += 1; }
WITH(constructor(200)) static void start_early(void) { started += 2; }
WITH(destructor) static void finish(void) { started = 0; }

APART static int local(int x) { return x + zeros[x]++; }
APART int global(int x) { return local(x); }
APART WITH(weak) int weak(int x) { return global(x); }
APART WITH(visibility("hidden")) int hidden(int x) { return weak(x); }
APART WITH(visibility("protected")) int protected(int x) { return hidden(x); }
APART WITH(cold) static int cold(int x) { return protected(x); }
APART WITH(section("code"), aligned(64)) int placed(int x) { return cold(x); }
int global_alias(int) WITH(alias("local"));
static int local_alias(int) WITH(alias("global"));

APART static double choose(int x, double y) {
    switch (x) {
    case 0: return y * 1.5;
    case 1: return -y;
    case 2: return (float)y + 2.5f;
    case 3: return (long double)y / x;
    case 4: return local(x);
    case 5: return y - imported;
    default: return 0;
    }
}

APART static int on_the_stack(int count) {
    char large[10000], *first = __builtin_alloca(count), *second = __builtin_alloca(count);
    memset(large, 1, count);
    return *strcpy(second, strcpy(first, "")) + large[count - 1];
}

int check(void) {
    int (*volatile pointers[])(int) = {local, global, global_alias, local_alias, magnitude};
    int sum = 0;
    for (int i = 0; i < 5; i++)
        sum += pointers[i](10 + i);
    zero_in_thread[2] += in_thread + imported_in_thread;
    padded.value += tentative + other_name + weak_object + hidden_object + aligned_object + café;
    return sum != 60 || zero_in_thread[2] != 27 || padded.value != 21 || started != 3 || missing
        || placed(7) != 7 || *inside != 1 || length_of(names[imported]) != 5
        || also_listed + in_named_zeros + in_named_data != 19
        || choose(imported - 1, 2) + choose(imported + 2, 6) != 5 || on_the_stack(imported) != 1;
}
