/* The runtime of minicc's executables, for x86-64 Linux with glibc: a fast putchar, a fast
   allocator, and a report of faults.

   A program may define `write`, `free` or any other name of the C library for its own ends. So
   every definition here is weak, and this file calls only the kernel and reserved names. */

#define _GNU_SOURCE
#include <errno.h>
#include <malloc.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>

#define WEAK __attribute__((weak))
#define SLOW_PATH __attribute__((noinline))

#if __has_include(<sys/single_threaded.h>)
#include <sys/single_threaded.h>
#define SINGLE_THREADED __builtin_expect(__libc_single_threaded, 1)
#else
#define SINGLE_THREADED false
#endif

int libc_putc(int character, FILE *stream) __asm__("_IO_putc");
int libc_fflush(FILE *stream) __asm__("_IO_fflush");
int libc_sigaction(int number, const struct sigaction *action, void *old) __asm__("__sigaction");
int libc_atfork(void (*before)(void), void (*parent)(void), void (*child)(void),
                void *library) __asm__("__register_atfork");
void *libc_memcpy(void *to, const void *from, size_t size, size_t room) __asm__("__memcpy_chk");
void *libc_memset(void *to, int byte, size_t size, size_t room) __asm__("__memset_chk");

/* A system call, which returns a negative number on failure. The fourth to sixth arguments are
   those of an anonymous mapping: mmap is the only call here that has so many. */
static long kernel(long call, uintptr_t first, uintptr_t second, uintptr_t third) {
    register long flags __asm__("r10") = MAP_PRIVATE | MAP_ANONYMOUS;
    register long file __asm__("r8") = -1;
    register long offset __asm__("r9") = 0;
    __asm__ volatile("syscall"
                     : "+a"(call)
                     : "D"(first), "S"(second), "d"(third), "r"(flags), "r"(file), "r"(offset)
                     : "rcx", "r11", "memory");
    return call;
}

/* ---- Output ---- */

/* Writes straight into stdio's own buffer, and so keeps its order with printf. */
WEAK int putchar(int character) {
    if (!SINGLE_THREADED) return libc_putc(character, stdout);
    return __putc_unlocked_body((char)character, stdout);
}

/* ---- Memory ----

   Memory comes from mmap, which leaves sbrk to the program, in chunks aligned to CHUNK. A chunk
   holds blocks of one size, or one large block. A block needs no header: rounding its address
   down finds the chunk's. A chunk that empties is kept for any other size, up to SPARE_LIMIT. */

enum {
    GRAIN = 16,            /* every block's alignment */
    HEADER = 64,           /* the room for a struct chunk */
    PAGE = 4096,
    FINE_LIMIT = 256,      /* up to here each multiple of GRAIN is a size; then four a doubling */
    SMALL_LIMIT = 1 << 17, /* a larger block has a chunk to itself */
    CLASSES = 53,          /* class_of(SMALL_LIMIT) + 1 */
    CHUNK = 2 << 20,       /* the size of a huge page */
    SPARE_LIMIT = 32 << 20,
};

struct block {
    struct block *next;
};

struct chunk {
    struct block *freed;
    char *unused;    /* where the blocks that were never handed out begin */
    size_t size;     /* of one block */
    size_t length;   /* of the mapping */
    uint32_t live;   /* blocks in use */
    uint32_t blocks; /* blocks in all */
    bool zeroed;     /* whether `unused` is as the kernel gave it */
    struct chunk *next, *previous;
};
_Static_assert(sizeof(struct chunk) <= HEADER, "the header fits before the first block");

static struct chunk *with_room[CLASSES]; /* for each class, a list of the chunks not yet full */
static bool popular[CLASSES];            /* whether the class has ever filled a chunk */
static struct chunk *spares;
static size_t spare_bytes;
static bool locked;

static void lock(void) {
    while (__atomic_test_and_set(&locked, __ATOMIC_ACQUIRE)) kernel(SYS_sched_yield, 0, 0, 0);
}

static void unlock(void) { __atomic_clear(&locked, __ATOMIC_RELEASE); }

static size_t round_up(size_t size, size_t unit) { return (size + unit - 1) & -unit; }

/* The logarithm of the distance between block sizes near `size`, which is above FINE_LIMIT. */
static int spacing(size_t size) { return 61 - __builtin_clzl(size - 1); }

static size_t block_size(size_t size) {
    return round_up(size, size <= FINE_LIMIT ? GRAIN : (size_t)1 << spacing(size));
}

static size_t class_of(size_t size) {
    if (size <= FINE_LIMIT) return (size + GRAIN - 1) / GRAIN;
    return ((size - 1) >> spacing(size)) + 4 * (size_t)spacing(size) - 11;
}

static struct chunk *chunk_of(void *block) {
    return (struct chunk *)(((uintptr_t)block - 1) & -(uintptr_t)CHUNK);
}

static void link_chunk(struct chunk **list, struct chunk *chunk) {
    chunk->previous = NULL;
    chunk->next = *list;
    if (*list) (*list)->previous = chunk;
    *list = chunk;
}

static void unlink_chunk(struct chunk **list, struct chunk *chunk) {
    *(chunk->previous ? &chunk->previous->next : list) = chunk->next;
    if (chunk->next) chunk->next->previous = chunk->previous;
}

static struct chunk *map_chunk(size_t length, bool huge_pages) {
    long mapped = kernel(SYS_mmap, 0, length + CHUNK, PROT_READ | PROT_WRITE);
    if (mapped < 0) return NULL;
    /* The highest aligned part touches the mapping made before, so the kernel merges the two. */
    uintptr_t low = (uintptr_t)mapped, start = (low + CHUNK) & -(uintptr_t)CHUNK;
    kernel(SYS_munmap, low, start - low, 0);
    kernel(SYS_munmap, start + length, low + CHUNK - start, 0);
    /* Some kernels give huge pages unasked, and one block would then cost a whole chunk. */
    if (length == CHUNK)
        kernel(SYS_madvise, start, length, huge_pages ? MADV_HUGEPAGE : MADV_NOHUGEPAGE);
    struct chunk *chunk = (struct chunk *)start;
    chunk->length = length;
    chunk->zeroed = true;
    return chunk;
}

static struct chunk *take_spare(struct chunk *chunk) {
    unlink_chunk(&spares, chunk);
    spare_bytes -= chunk->length;
    return chunk;
}

/* An empty chunk for one block or more, the first of them at `offset`. */
static struct chunk *new_chunk(size_t size, size_t offset, bool huge_pages) {
    size_t length = round_up(offset + size, CHUNK);
    struct chunk *chunk = spares;
    while (chunk && chunk->length != length) chunk = chunk->next;
    chunk = chunk ? take_spare(chunk) : map_chunk(length, huge_pages);
    if (!chunk) return NULL;
    chunk->freed = NULL;
    chunk->unused = (char *)chunk + offset;
    chunk->size = size;
    chunk->blocks = size > SMALL_LIMIT ? 1 : (uint32_t)((length - offset) / size);
    return chunk;
}

static void unmap_chunk(struct chunk *chunk) {
    kernel(SYS_munmap, (uintptr_t)chunk, chunk->length, 0);
}

static void retire_chunk(struct chunk *chunk) {
    if (chunk->length > SPARE_LIMIT) {
        unmap_chunk(chunk);
        return;
    }
    while (spare_bytes + chunk->length > SPARE_LIMIT) unmap_chunk(take_spare(spares));
    chunk->zeroed = false;
    spare_bytes += chunk->length;
    link_chunk(&spares, chunk);
}

static void *take_block(struct chunk *chunk) {
    void *block = chunk->freed;
    if (block) {
        chunk->freed = chunk->freed->next;
    } else {
        block = chunk->unused;
        chunk->unused += chunk->size;
    }
    chunk->live++;
    return block;
}

static void return_block(struct chunk *chunk, struct block *block) {
    block->next = chunk->freed;
    chunk->freed = block;
    chunk->live--;
}

static void *allocate_small(size_t size) {
    size_t class = class_of(size);
    struct chunk *chunk = with_room[class];
    if (!chunk) {
        /* A block is aligned to each power of two that divides its size. Huge pages spare a
           program with many nodes most of its page faults. */
        size_t offset = round_up(HEADER, size & -size);
        if (!(chunk = new_chunk(size, offset, popular[class] && size <= PAGE))) return NULL;
        link_chunk(&with_room[class], chunk);
    }
    if (chunk->live + 1 == chunk->blocks) {
        unlink_chunk(&with_room[class], chunk);
        popular[class] = true;
    }
    return take_block(chunk);
}

static void *allocate_large(size_t size, size_t alignment) {
    struct chunk *chunk = new_chunk(size, round_up(HEADER, alignment), false);
    return chunk ? take_block(chunk) : NULL;
}

/* `alignment` is a power of two. */
SLOW_PATH static void *allocate_aligned(size_t size, size_t alignment) {
    void *block = NULL;
    if (size <= PTRDIFF_MAX && alignment <= CHUNK) {
        size = block_size(round_up(size ? size : 1, alignment));
        lock();
        block = size <= SMALL_LIMIT ? allocate_small(size) : allocate_large(size, alignment);
        unlock();
    }
    if (!block) errno = ENOMEM;
    return block;
}

static void *allocate(size_t size) {
    if (SINGLE_THREADED && size <= FINE_LIMIT) {
        struct chunk *chunk = with_room[class_of(size)];
        if (chunk && chunk->live + 1 < chunk->blocks) return take_block(chunk);
    }
    return allocate_aligned(size, GRAIN);
}

SLOW_PATH static void release_slowly(struct chunk *chunk, void *block) {
    lock();
    struct chunk **list = chunk->size <= SMALL_LIMIT ? &with_room[class_of(chunk->size)] : NULL;
    if (list && chunk->live == chunk->blocks) link_chunk(list, chunk);
    return_block(chunk, block);
    if (chunk->live == 0) {
        if (list) unlink_chunk(list, chunk);
        retire_chunk(chunk);
    }
    unlock();
}

/* A chunk that has hardly been used is not worth retiring when it empties. */
static bool stays_listed(const struct chunk *chunk) {
    if (chunk->live == chunk->blocks) return false;
    return chunk->live > 1 || chunk->unused - (const char *)chunk <= SMALL_LIMIT;
}

static void release(void *block) {
    if (!block) return;
    struct chunk *chunk = chunk_of(block);
    if (SINGLE_THREADED && stays_listed(chunk)) return_block(chunk, block);
    else release_slowly(chunk, block);
}

WEAK void *malloc(size_t size) { return allocate(size); }

WEAK void free(void *block) { release(block); }

WEAK size_t malloc_usable_size(void *block) { return block ? chunk_of(block)->size : 0; }

WEAK void *calloc(size_t count, size_t each) {
    size_t size;
    if (__builtin_mul_overflow(count, each, &size)) size = SIZE_MAX;
    void *block = allocate(size);
    if (!block || (size > SMALL_LIMIT && chunk_of(block)->zeroed)) return block;
    return libc_memset(block, 0, size, size);
}

/* Block sizes rise by a fixed ratio, so growing a block bit by bit takes linear time. */
WEAK void *realloc(void *old, size_t size) {
    if (!old) return allocate(size);
    size_t room = chunk_of(old)->size;
    if (size <= room && size + GRAIN > room / 2 && size > 0) return old;
    void *block = NULL;
    if (size > 0) {
        if (!(block = allocate(size))) return NULL;
        libc_memcpy(block, old, size < room ? size : room, size);
    }
    release(old);
    return block;
}

static bool is_power_of_two(size_t number) { return number && !(number & (number - 1)); }

WEAK void *memalign(size_t alignment, size_t size) {
    if (is_power_of_two(alignment)) return allocate_aligned(size, alignment);
    errno = EINVAL;
    return NULL;
}

WEAK int posix_memalign(void **result, size_t alignment, size_t size) {
    if (!is_power_of_two(alignment) || alignment < sizeof(void *)) return EINVAL;
    void *block = allocate_aligned(size, alignment);
    if (block) *result = block;
    return block ? 0 : ENOMEM;
}

WEAK void *valloc(size_t size) { return allocate_aligned(size, PAGE); }

WEAK void *aligned_alloc(size_t alignment, size_t size) __attribute__((alias("memalign")));
WEAK void *pvalloc(size_t size) __attribute__((alias("valloc")));

/* ---- Faults ---- */

enum {
    NULL_REACH = 1 << 20,   /* a field or an element of a null pointer lies below this address */
    STACK_REACH = 64 << 10, /* a function touches no further than this below the stack pointer */
    HANDLER_STACK = 64 << 10,
};

static uintptr_t stack_top;

#define REPORT(cause) report("runtime error: " cause "\n", sizeof("runtime error: " cause))

static void report(const char *line, size_t length) {
    kernel(SYS_write, 2, (uintptr_t)line, length);
}

static void report_division(const greg_t *registers) {
    /* The processor has one fault for both, and only the most negative dividend can overflow. */
    if (registers[REG_RAX] == INT64_MIN || (int32_t)registers[REG_RAX] == INT32_MIN)
        REPORT("division by zero, or of the most negative integer by -1");
    else REPORT("division by zero");
}

static void report_access(const siginfo_t *fault, const greg_t *registers) {
    uintptr_t address = (uintptr_t)fault->si_addr, stack = (uintptr_t)registers[REG_RSP];
    /* For an address that no page could have, the kernel gives SI_KERNEL and zero. */
    if (fault->si_code != SI_KERNEL && address < NULL_REACH) REPORT("null pointer dereference");
    else if (address >= stack - STACK_REACH && address < stack_top) REPORT("stack overflow");
    else REPORT("invalid memory access");
}

static void on_fault(int number, siginfo_t *fault, void *context) {
    const greg_t *registers = ((ucontext_t *)context)->uc_mcontext.gregs;
    /* Another thread may hold some other stream for good, as one that waits for input does. */
    libc_fflush(SINGLE_THREADED ? NULL : stdout);
    bool was_sent = fault->si_code <= 0;
    if (!was_sent && number == SIGFPE) report_division(registers);
    if (!was_sent && number != SIGFPE) report_access(fault, registers);
    /* The handler is reset, so this signal ends the program on return, at the faulting place. */
    kernel(SYS_tkill, (uintptr_t)kernel(SYS_gettid, 0, 0, 0), (uintptr_t)number, 0);
}

/* Before the program's own constructors, which may fault too. */
__attribute__((constructor(101))) static void start(void) {
    static char handler_stack[HANDLER_STACK];
    stack_t stack = {.ss_sp = handler_stack, .ss_size = sizeof handler_stack};
    kernel(SYS_sigaltstack, (uintptr_t)&stack, 0, 0);
    stack_top = (uintptr_t)__builtin_frame_address(0);

    static const struct sigaction action = {
        .sa_sigaction = on_fault,
        .sa_flags = SA_SIGINFO | SA_ONSTACK | (int)SA_RESETHAND,
        /* Flushing into a closed pipe must not hide the fault. */
        .sa_mask = {{1UL << (SIGPIPE - 1)}},
    };
    libc_sigaction(SIGFPE, &action, NULL);
    libc_sigaction(SIGSEGV, &action, NULL);
    libc_sigaction(SIGBUS, &action, NULL);

    /* A child must not inherit the heap halfway through another thread's change. */
    libc_atfork(lock, unlock, unlock, NULL);
}
