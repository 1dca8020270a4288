/* The time of day. */
#pragma once
#include <sys/types.h>

struct timeval {
    time_t tv_sec;
    long tv_usec;
};

__int32 gettimeofday(struct timeval *, void *);
