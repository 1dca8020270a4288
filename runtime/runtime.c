/* The runtime of minicc's executables, for x86-64 Linux with glibc: a fast putchar, a break that
   malloc leaves alone, and a report of faults.

   A program may define `write`, `free` or any other name of the C library for its own ends. So
   every definition here is weak, and this file calls only the kernel and reserved names.

   minicc compiles each PART by itself, into an archive. The linker then takes a function from here
   only if none of the program's own files and libraries has it. Without PART, all is compiled. */

#define _GNU_SOURCE
#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#define WEAK __attribute__((weak))

#if __has_include(<sys/single_threaded.h>)
#include <sys/single_threaded.h>
#define SINGLE_THREADED __builtin_expect(__libc_single_threaded, 1)
#else
#define SINGLE_THREADED false
#endif

int libc_putc(int character, FILE *stream) __asm__("_IO_putc");
int libc_fflush(FILE *stream) __asm__("_IO_fflush");
int libc_sigaction(int number, const struct sigaction *action, void *old) __asm__("__sigaction");

/* A system call, which returns a negative number on failure. The fourth to sixth arguments are
   those of an anonymous mapping: mmap is the only call here that has so many. */
static inline long kernel(long call, uintptr_t first, uintptr_t second, uintptr_t third) {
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
#if !defined PART || PART == 1

/* Writes straight into stdio's own buffer, and so keeps its order with printf. */
WEAK int putchar(int character) {
    if (!SINGLE_THREADED) return libc_putc(character, stdout);
    return __putc_unlocked_body((char)character, stdout);
}

#endif

/* ---- The break ----

   glibc's malloc moves the kernel's break, and even putchar calls malloc. So the program gets a
   break of its own, far above that one, where what sbrk gives is all in one piece. */
#if !defined PART || PART == 2

enum { PAGE = 4096 };

static const uintptr_t DISTANCE = (uintptr_t)1 << 35;
static uintptr_t break_start, break_end;

static uintptr_t page_above(uintptr_t address) { return (address + PAGE - 1) & -(uintptr_t)PAGE; }

static uintptr_t current_break(void) {
    if (!break_start)
        break_start = break_end = page_above((uintptr_t)kernel(SYS_brk, 0, 0, 0)) + DISTANCE;
    return break_end;
}

/* Fails unless the pages can go exactly there. */
static bool map_pages(uintptr_t start, size_t length) {
    long mapped = kernel(SYS_mmap, start, length, PROT_READ | PROT_WRITE);
    if (mapped >= 0 && (uintptr_t)mapped != start) kernel(SYS_munmap, (uintptr_t)mapped, length, 0);
    return (uintptr_t)mapped == start;
}

static bool move_break(uintptr_t end) {
    uintptr_t old_top = page_above(current_break()), top = page_above(end);
    if (end < break_start || top < end || (top > old_top && !map_pages(old_top, top - old_top))) {
        errno = ENOMEM;
        return false;
    }
    if (top < old_top) kernel(SYS_munmap, top, old_top - top, 0);
    break_end = end;
    return true;
}

WEAK int brk(void *end) { return move_break((uintptr_t)end) ? 0 : -1; }

WEAK void *sbrk(intptr_t increment) {
    uintptr_t old = current_break();
    return move_break(old + (uintptr_t)increment) ? (void *)old : (void *)-1;
}

#endif

/* ---- Faults ---- */
#if !defined PART || PART == 3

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

/* A library that was loaded earlier may have a handler of its own, as a sanitizer does. */
static void handle_unless_taken(int number) {
    static const struct sigaction action = {
        .sa_sigaction = on_fault,
        .sa_flags = SA_SIGINFO | SA_ONSTACK | (int)SA_RESETHAND,
        /* Flushing into a closed pipe must not hide the fault. */
        .sa_mask = {{1UL << (SIGPIPE - 1)}},
    };
    struct sigaction old;
    if (libc_sigaction(number, NULL, &old) != 0) return;
    if (old.sa_handler == SIG_DFL || old.sa_handler == SIG_IGN)
        libc_sigaction(number, &action, NULL);
}

/* Runs before the program's own constructors, which may fault too. */
WEAK __attribute__((constructor(101))) void __minicc_watch_faults(void) {
    static char handler_stack[HANDLER_STACK];
    stack_t stack = {.ss_sp = handler_stack, .ss_size = sizeof handler_stack}, old = {0};
    kernel(SYS_sigaltstack, 0, (uintptr_t)&old, 0);
    if (old.ss_flags & SS_DISABLE) kernel(SYS_sigaltstack, (uintptr_t)&stack, 0, 0);
    stack_top = (uintptr_t)__builtin_frame_address(0);

    handle_unless_taken(SIGFPE);
    handle_unless_taken(SIGSEGV);
    handle_unless_taken(SIGBUS);
}

#endif

/* ---- A malloc without its free ----

   A static program may replace malloc alone. The C library then takes blocks from that one, and
   must not give them to its own free. So static links send each call of free through here. */
#if !defined PART || PART == 4

WEAK void *malloc(size_t size), *__libc_malloc(size_t size);
WEAK void __real_free(void *block), __libc_free(void *block);

WEAK void __wrap_free(void *block) {
    if (malloc == __libc_malloc || __real_free != __libc_free) __real_free(block);
}

#endif
