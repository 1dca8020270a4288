/* All the library that a random program needs. Linking with it is several times as fast as with
   libc, and it is as hostile as the calling convention allows. */

typedef unsigned long size_t;

int main(void);

enum { WRITE = 1, EXIT = 60, MISALIGNED_STACK = 111 };

static char output[1 << 12];
static size_t output_used;
static _Alignas(16) char heap[1 << 24];
static size_t heap_used;

static void system_call(long number, long first, const void *second, size_t third)
{
    __asm__ volatile("syscall" : "+a"(number) : "D"(first), "S"(second), "d"(third) : "rcx", "r11", "memory");
}

static void flush(void)
{
    system_call(WRITE, 1, output, output_used);
    output_used = 0;
}

__attribute__((force_align_arg_pointer)) void _start(void)
{
    int status = main();
    flush();
    system_call(EXIT, status, 0, 0);
}

int putchar(int character)
{
    if ((size_t)__builtin_frame_address(0) % 16 != 0)
        system_call(EXIT, MISALIGNED_STACK, 0, 0);
    if (output_used == sizeof output)
        flush();
    output[output_used++] = (char)character;
    __asm__ volatile(".irp register, rcx, rdx, rsi, rdi, r8, r9, r10, r11\n"
                     "movq $-99, %%\\register\n"
                     ".endr" ::: "rcx", "rdx", "rsi", "rdi", "r8", "r9", "r10", "r11");
    __asm__ volatile(".irp number, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15\n"
                     "pcmpeqd %xmm\\number, %xmm\\number\n"
                     ".endr");
    return (unsigned char)character;
}

void *memset(void *to, int byte, size_t size)
{
    while (size--)
        ((char *)to)[size] = (char)byte;
    return to;
}

void *memmove(void *to, const void *from, size_t size)
{
    for (size_t done = 0; done < size; done++) {
        size_t at = to < from ? done : size - 1 - done;
        ((char *)to)[at] = ((const char *)from)[at];
    }
    return to;
}

void *memcpy(void *to, const void *from, size_t size) { return memmove(to, from, size); }

void *calloc(size_t count, size_t size)
{
    void *block = heap + heap_used;
    heap_used += (count * size + 15) / 16 * 16;
    return block;
}

void *malloc(size_t size) { return memset(calloc(1, size), 0xa5, size); }

void free(void *block) { (void)block; }
