// Names the functions on the stack, as the unwind information gives them.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <execinfo.h>
#include <stdio.h>
#include <string.h>

int allocates(int size);

int walk(void *unused) {
    void *addresses[16];
    int count = backtrace(addresses, 16);
    for (int i = 0; i < count; i++) {
        Dl_info found;
        const char *name = dladdr(addresses[i], &found) && found.dli_sname ? found.dli_sname : "?";
        puts(name);
        if (!strcmp(name, "main")) break;
    }
    return !unused;
}

int main(void) { return allocates(10000) != 10005; }
