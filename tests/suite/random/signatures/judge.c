/* Runs gcc's side and then the other, which must report the same facts. Stops at the first fault. */
#include <stdio.h>
#include <stdlib.h>

#include "sides.h"

void first_run(void), second_run(void);

static unsigned long facts[1 << 16];
static size_t fact_count;
static int is_second;

void check(int line, int holds)
{
    if (!holds) {
        printf("line %d: a wrong value in a call by the %s side\n", line, is_second ? "second" : "first");
        exit(1);
    }
}

void fact(int line, unsigned long value)
{
    if (is_second && facts[fact_count] != value) {
        printf("line %d: %#lx, where gcc has %#lx\n", line, value, facts[fact_count]);
        exit(2);
    }
    facts[fact_count++] = value;
}

void bytes(int line, const void *object, size_t size)
{
    for (size_t index = 0; index < size; index++)
        fact(line, ((const unsigned char *)object)[index]);
}

void *opaque(void *function) { return function; }

int main(void)
{
    first_run();
    fact_count = 0;
    is_second = 1;
    second_run();
}
