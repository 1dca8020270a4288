// What a program can ask of the linker. symbols_other.c is the other half.
#include <stdio.h>

extern int missing_object __attribute__((weak));
int missing_function(void) __attribute__((weak));
extern int hidden_missing __attribute__((weak, visibility("hidden")));
extern int present_object __attribute__((weak));
extern int hidden_object __attribute__((visibility("hidden")));
int hidden_function(void) __attribute__((visibility("hidden")));
static int by_reference(void) __attribute__((weakref("missing_target")));

__attribute__((weak)) int overridden(void) { return 1; }
__attribute__((weak)) int overridden_object = 1;
__attribute__((weak)) int kept(void) { return 3; }
__attribute__((visibility("protected"))) int protected_function(void) { return 4; }
__attribute__((common)) int common_object;

static int original(void) { return 5; }
int other_name(void) __attribute__((alias("original")));
int table[2] = {6, 7};
extern int other_table[2] __attribute__((alias("table")));
int renamed(void) __asm__("spelled_otherwise");
int use_aliases(void);

__attribute__((used, section("entries"))) static const int first_entry = 10;
__attribute__((used, section("entries"))) static const int second_entry = 20;
extern const int __start_entries[], __stop_entries[];

extern char __start_own_code[], __stop_own_code[];
__attribute__((section("own_code"), aligned(256), noinline)) double placed(int choice) {
    switch (choice) {
    case 0: return 0.5;
    case 1: return kept();
    case 2: return overridden();
    case 3: return renamed();
    case 4: return hidden_function();
    default: return -1.5;
    }
}

__attribute__((cold, noinline)) static void seldom(void) { puts("cold"); }

__attribute__((constructor)) static void start_last(void) { puts("start without a priority"); }
__attribute__((constructor(2000))) static void start_second(void) { puts("start 2000"); }
__attribute__((constructor(101))) static void start_first(void) { puts("start 101"); }
__attribute__((destructor(101))) static void end_last(void) { puts("end 101"); }
__attribute__((destructor)) static void end_first(void) { puts("end without a priority"); }

int main(void) {
    printf("%d %d %d %d\n", !&missing_object, !missing_function, !&hidden_missing, !by_reference);
    printf("%d %d %d\n", present_object, hidden_object, overridden_object);
    int (*volatile pointers[])(void) = {hidden_function, protected_function, other_name};
    printf("%d %d %d\n", pointers[0](), pointers[1](), pointers[2]());
    common_object = 8;
    printf("%d\n", use_aliases());
    int sum = 0;
    for (const int *entry = __start_entries; entry < __stop_entries; entry++) sum += *entry;
    char *volatile code = (char *)placed;
    printf("%d %d %ld\n", sum, __start_own_code <= code && code < __stop_own_code, (long)code % 256);
    for (int choice = 0; choice < 6; choice++) printf("%g\n", placed(choice));
    seldom();
}
