/* Widens a format of printf or scanf that is not a literal: with a 64-bit `int`, `%d` must reach
 * libc as `%ld`. The compiler widens literal formats itself, and calls this for the others. */
#pragma once

/* libc's asprintf, under a name that no program defines: the allocator of this file. */
int __asprintf(char **, const char *, ...);

/* Writes at most twice as many bytes as it reads. */
static inline void __minicc_widen(const char *__from, char *__to)
{
    long __head;
    while ((*__to++ = *__from))
        if (*__from++ == '%') {
            /* Flags, position, width and precision. */
            while ((*__from >= ' ' && *__from <= '9' && *__from != '%') || *__from == 'I')
                *__to++ = *__from++;
            switch (*__from) {
            case 'd': case 'i': case 'u': case 'o': case 'x': case 'X': case 'n':
                *__to++ = 'l';
                break;
            case '[': /* A `]` that comes first belongs to the set. */
                __head = __from[1] == '^' ? 3 : 2;
                while (*__from && (__head-- > 0 || *__from != ']'))
                    *__to++ = *__from++;
                break;
            case '%':
                *__to++ = *__from++;
            }
        }
}

/* A result is kept for good, and found again by its text: the later arguments of a call may print
 * any number of times before the call uses it. */
static inline const char *__minicc_wide_format(const char *__format)
{
    static struct __widened {
        struct __widened *__next;
        char __texts[]; /* The format, then its wide form. */
    } *__table[1021];
    unsigned long __size = 0, __hash = 0, __i;
    _Bool __converts = 0;
    do {
        __converts |= __format[__size] == '%';
        __hash = __hash * 31 + __format[__size];
    } while (__format[__size++]);
    if (!__converts)
        return __format;

    struct __widened **__bucket = &__table[__hash % 1021], *__entry;
    for (__entry = *__bucket; __entry; __entry = __entry->__next)
        for (__i = 0; __entry->__texts[__i] == __format[__i];)
            if (++__i == __size)
                return __entry->__texts + __size;

    char *__memory;
    if (__asprintf(&__memory, "%*s", sizeof *__entry + 3 * __size, "") < 0)
        return 0; /* libc fails the call. */
    __entry = (struct __widened *)__memory;
    for (__i = 0; __i < __size; __i++)
        __entry->__texts[__i] = __format[__i];
    __minicc_widen(__format, __entry->__texts + __size);
    /* Last, so that another thread finds it whole. */
    __entry->__next = *__bucket;
    *__bucket = __entry;
    return __entry->__texts + __size;
}

/* The compiler itself adds the calls, and reads only the functions that some text mentions. */
_Static_assert(sizeof &__minicc_wide_format, "");
