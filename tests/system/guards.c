// Functions that the stack protectors choose differently. With an argument, overruns a buffer.
#include <stdio.h>
#include <string.h>

#define NOINLINE __attribute__((noinline))

volatile int length = 4;
NOINLINE void fill(void *start) { memset(start, 'x', length); }
NOINLINE int after(void) { return puts("after"); }

NOINLINE int has_nothing(int value) { return value + 1; }
NOINLINE int has_address(void) { int value; fill(&value); return value; }
NOINLINE int has_short_text(void) { char text[4]; fill(text); return text[0]; }
NOINLINE int has_numbers(void) { struct { int numbers[9]; } all; fill(&all); return all.numbers[0]; }
NOINLINE int has_text(void) { char text[8]; fill(text); return text[0]; }
NOINLINE int has_block(void) { char *block = __builtin_alloca(length); fill(block); return *block; }
NOINLINE __attribute__((stack_protect)) int asks(void) { return 1; }
NOINLINE __attribute__((no_stack_protector)) int declines(void) { char text[8]; fill(text); return text[0]; }

// The overrun must meet the guard before it meets `limit`.
NOINLINE int overruns(void) {
    int limit = 7, *volatile pointer = &limit;
    char text[16];
    fill(text);
    printf("%d\n", *pointer);
    fflush(stdout);
    return text[0];
}

// No address leaves the function, so it ends with a tail call.
NOINLINE int overruns_before_tail_call(void) {
    volatile char text[16];
    for (int i = 0; i < length; i++) text[i] = 'x';
    return after();
}

int main(int count, char **arguments) {
    if (count > 1) {
        length = 32;
        return *arguments[1] == 't' ? overruns_before_tail_call() : overruns();
    }
    has_nothing(0), has_address(), has_short_text(), has_numbers(), has_text(), has_block();
    asks(), declines(), overruns(), overruns_before_tail_call();
}
