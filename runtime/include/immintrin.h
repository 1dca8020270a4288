/* All the vector intrinsics that minicc has, which are those of SSE and SSE2. */
#pragma once

#include <emmintrin.h>
