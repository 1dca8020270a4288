/* A constant has the type that its own type is promoted to. A 64-bit `int` holds every
 * `uint32_t`, so there these are signed. */
#pragma once
#include_next <stdint.h>

#ifdef __ILP64__
#undef UINT32_C
#undef UINT32_MAX
#undef UINT_LEAST32_MAX
#define UINT32_C(value) value
#define UINT32_MAX 4294967295
#define UINT_LEAST32_MAX 4294967295
#endif
