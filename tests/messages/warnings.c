#include <assert.h>
#include <stdlib.h>

int unused(int parameter) {
    int never, set;
    static int idle;
    int spare __attribute__((unused));
    set = sizeof parameter;
    return set / (2 - 2);
}

char *drops_const(const char *text) { return text; }

int falls(int x) { if (x) return 1; }
int breaks(int x) { while (1) if (x) break; }
int lacks_default(int x) { switch (x) { case 0: return 1; } }

/* None of these draws a warning. */
_Noreturn void stop(void);
void halt(const char *why) __attribute__((noreturn));
static void die(void) { exit(1); }
int exits(int x) { if (x) return 1; exit(1); }
int aborts(int x) { if (x) return 1; else abort(); }
int asserts(int x) { if (x) return 1; assert(!"reached"); }
int stops(int x) { if (x) stop(); else halt(""); }
int dies(int x) { if (x) return 1; die(); }
int loops(int x) { for (;;) switch (x) { case 0: break; default: return 1; } }
int repeats(int x) { do { if (x) return 1; } while (1); }
int jumps(int x) { again: if (x--) goto again; else return 0; }
int chooses(int x) { switch (x) { case 0: return 1; default: return 2; } }
int guarded(int x) { return (0 ? x / 0 : 1) + (0 && x % 0) + sizeof(x / 0); }
int main(void) {}
