/* The vector intrinsics, and the time-stamp counter. */
#pragma once

#include <immintrin.h>

__MM unsigned long long __rdtsc(void) {
    unsigned __low, __high;
    __asm__ __volatile__("rdtsc" : "=a"(__low), "=d"(__high));
    return (unsigned long long)__high << 32 | __low;
}

#define _rdtsc() __rdtsc()
