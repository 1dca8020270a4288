/* qsort and bsearch for a 64-bit `int`. libc's own read only the lower half of a comparison's
 * result, and `return *a - *b` needs all of it. */
#pragma once

typedef __wide_int (*__minicc_order)(const void *, const void *);

static inline int __minicc_sign(const void *__left, const void *__right, void *__compare)
{
    __wide_int __order = (*(__minicc_order *)__compare)(__left, __right);
    return (__order > 0) - (__order < 0);
}

static inline void qsort(void *__base, size_t __count, size_t __size, __minicc_order __compare)
{
    void qsort_r(void *, size_t, size_t, int (*)(const void *, const void *, void *), void *);
    qsort_r(__base, __count, __size, __minicc_sign, &__compare);
}

static inline void *bsearch(const void *__key, const void *__base, size_t __count, size_t __size,
                            __minicc_order __compare)
{
    for (size_t __low = 0, __high = __count; __low < __high;) {
        size_t __middle = __low + (__high - __low) / 2;
        char *__element = (char *)__base + __middle * __size;
        __wide_int __order = __compare(__key, __element);
        if (__order == 0)
            return __element;
        if (__order < 0)
            __high = __middle;
        else
            __low = __middle + 1;
    }
    return NULL;
}
