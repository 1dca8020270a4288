// not interpreted: the linker gathers the section, and runs the constructors
#include <stdio.h>

int real(int x) { return x + 1; }
int other_name(int) __attribute__((alias("real")));
int third_name(int) __attribute__((weak, alias("other_name")));
int storage = 5;
extern int same_storage __attribute__((alias("storage")));

extern int missing(void) __attribute__((weak));
static int also_missing(void) __attribute__((weakref("nowhere")));
static int present(int) __attribute__((weakref("real")));
#pragma weak absent
extern int absent;
#pragma weak by_pragma = real
int by_pragma(int);

static int labelled(void) __asm__("shared_label");
static int labelled(void) { return 7; }
extern int same_label(void) __asm__("shared_label");
int counter __asm__("shared_counter");
extern int same_counter __asm__("shared_counter");
int say(const char *) __asm__("puts");

static const int first[4] __attribute__((section("table"), used)) = {1, 2, 3, 4};
static const int second[4] __attribute__((section("table"), used)) = {10, 20, 30, 40};
extern const int __start_table[], __stop_table[];

__attribute__((constructor(200))) static void late(void) { say("second"); }
__attribute__((constructor(101))) static void early(void) { say("first"); }
__attribute__((destructor)) static void last(void) { say("last"); }

static char page[3] __attribute__((aligned(4096)));
__attribute__((aligned(256), noinline, cold)) static void spaced(void) {}

int main(void) {
    same_storage++;
    printf("%d %d %d %d\n", other_name(1), third_name(2), by_pragma(3), same_storage);
    printf("%d %d %d %d\n", !missing, !also_missing, !&absent, present(4));
    same_counter = labelled() + same_label();
    printf("%d\n", same_counter);
    int sum = 0;
    for (const int *entry = __start_table; entry < __stop_table; entry++)
        sum += *entry;
    volatile unsigned long data = (unsigned long)page, code = (unsigned long)spaced;
    printf("%d %lu %lu\n", sum, data % 4096, code % 256);
}
