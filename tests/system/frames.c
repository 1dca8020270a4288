// One function for each shape of frame, each calling the next. frames_walker.c walks back.
#include <stdarg.h>

int walk(void *);
struct aligned { _Alignas(64) long words[9]; };

int takes_aligned(struct aligned value) { return walk(&value) + 1; }

int passes_aligned(void *unused) { return takes_aligned((struct aligned){{!unused}}) + 1; }

int is_variadic(int count, ...) {
    va_list list;
    va_start(list, count);
    int result = passes_aligned(va_arg(list, void *));
    va_end(list);
    return result + 1;
}

int is_large(void *pointer) {
    char pages[20000];
    return is_variadic(1, pages, pointer) + 1;
}

int has_aligned(int size) {
    _Alignas(256) char line[256];
    return size < 0 ? 0 : is_large(line) + 1;
}

int allocates(int size) {
    char *volatile block = __builtin_alloca(size);
    return has_aligned(block != 0) + size;
}
