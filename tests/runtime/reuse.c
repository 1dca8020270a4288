/* Memory that was freed is used again, even for blocks of another size. */

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MEGABYTE = 1 << 20, ROUND = 16 * MEGABYTE };

static long peak_megabytes(void) {
    char line[200];
    long kilobytes = -1;
    FILE *status = fopen("/proc/self/status", "r");
    while (fgets(line, sizeof line, status)) sscanf(line, "VmHWM: %ld", &kilobytes);
    fclose(status);
    assert(kilobytes > 0);
    return kilobytes / 1024;
}

static void fill_and_free(size_t size) {
    void **list = NULL;
    for (size_t used = 0; used < ROUND; used += size) {
        void **node = memset(malloc(size), 1, size);
        *node = list;
        list = node;
    }
    while (list) {
        void **next = *list;
        free(list);
        list = next;
    }
}

int main(void) {
    for (size_t size = 16; size <= ROUND; size += size / 4) fill_and_free(size);
    /* Zeroed memory costs nothing until it is touched. */
    assert(calloc(1024, MEGABYTE));
    assert(peak_megabytes() < 100);
    return 0;
}
