/* Uses the whole allocator at random, and checks that no block disturbs another. */

#define _GNU_SOURCE
#include <assert.h>
#include <errno.h>
#include <malloc.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { SLOTS = 3000, STEPS = 100000 };

static struct slot {
    unsigned char *block, mark;
    size_t size;
} slots[SLOTS];

static size_t below(size_t limit) { return (size_t)random() % limit; }

static size_t any_size(void) { return below((size_t)2 << below(below(100) ? 10 : 22)); }

static void check_bytes(const unsigned char *block, size_t size, unsigned char mark) {
    assert(size == 0 || (block[0] == mark && memcmp(block, block + 1, size - 1) == 0));
}

static void step(struct slot *slot) {
    size_t size = any_size() + 1, alignment = 16;
    check_bytes(slot->block, slot->size, slot->mark);
    size_t way = below(5);
    if (way > 0) free(slot->block);
    if (way == 0) {
        slot->block = realloc(slot->block, size);
        check_bytes(slot->block, size < slot->size ? size : slot->size, slot->mark);
    } else if (way == 1) {
        slot->block = calloc(size, 1);
        check_bytes(slot->block, size, 0);
    } else if (way == 2) {
        alignment <<= below(below(100) ? 6 : 18);
        slot->block = aligned_alloc(alignment, size);
    } else {
        slot->block = malloc(size);
    }
    assert(slot->block && (uintptr_t)slot->block % alignment == 0);
    slot->size = malloc_usable_size(slot->block);
    assert(slot->size >= size);
    slot->mark = (unsigned char)random();
    memset(slot->block, slot->mark, slot->size);
}

static void check_edges(void) {
    volatile size_t huge = SIZE_MAX;
    void *first = malloc(0), *second = malloc(0), *aligned;
    assert(first && second && first != second);
    assert(!malloc(huge) && errno == ENOMEM);
    assert(!malloc(huge / 2) && !calloc(huge / 2 + 2, 2) && !aligned_alloc(64, huge));
    assert(!realloc(second, huge));
    assert(!realloc(first, 0));
    assert(posix_memalign(&aligned, 24, 1) == EINVAL);
    assert(posix_memalign(&aligned, 256, 1) == 0 && (uintptr_t)aligned % 256 == 0);
    assert((uintptr_t)valloc(1) % 4096 == 0 && malloc_usable_size(pvalloc(1)) >= 4096);
    free(NULL);
}

/* Blocks cross between the program and the C library in both directions. */
static void check_libc(void) {
    static char text[] = "a line that is longer than the buffer that getline is given\n";
    size_t room = 4;
    char *line = malloc(room);
    FILE *stream = fmemopen(text, strlen(text), "r");
    assert(getline(&line, &room, stream) > 0 && strcmp(line, text) == 0);
    fclose(stream);
    free(reallocarray(line, 100, 100));
    free(strdup(text));
}

int main(void) {
    unsigned char *own = sbrk(0);
    for (int i = 0; i < STEPS; i++) {
        step(&slots[below(SLOTS)]);
        /* The break is the program's alone. */
        assert(sbrk(8) == own + 8 * i);
        memset(own + 8 * i, 7, 8);
    }
    check_bytes(own, 8 * STEPS, 7);
    check_edges();
    check_libc();
    return 0;
}
