/* A `va_list` can be received and passed on, but not started or read. */
#pragma once

typedef struct __va_list_tag {
    unsigned __int32 __integer_offset, __floating_offset;
    void *__stack, *__registers;
} va_list[1];

#define va_copy(to, from) ((void)(*(to) = *(from)))
#define va_end(list) ((void)(list))
#define va_start(list, last) ((void)__MINICC_REFUSED("`va_start` is not supported"))
#define va_arg(list, type) (*(type *)__MINICC_REFUSED("`va_arg` is not supported"))

#define __MINICC_REFUSED(message) sizeof(struct { char __member; _Static_assert(0, message); })
