/* Aligned memory for vectors. */
#pragma once

#include <stdlib.h>

/* Under a name of its own, since <stdlib.h> hides this function from strict ISO C. */
extern int __mm_posix_memalign(void **, size_t, size_t) __asm__("posix_memalign");

static __inline__ void *_mm_malloc(size_t __size, size_t __alignment) {
    void *__block;
    if (__alignment == 1 || __alignment == 2 || __alignment == 4)
        __alignment = sizeof __block;
    return __mm_posix_memalign(&__block, __alignment, __size) ? NULL : __block;
}

static __inline__ void _mm_free(void *__block) { free(__block); }
