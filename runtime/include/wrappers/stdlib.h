/* Replaces the functions that would lose the upper half of a 64-bit `int`. */
#pragma once

#ifndef __ILP64__
#include_next <stdlib.h>
#else
#pragma push_macro("abs")
#pragma push_macro("atoi")
#pragma push_macro("bsearch")
#pragma push_macro("qsort")
#define abs __narrow_abs
#define atoi __narrow_atoi
#define bsearch __narrow_bsearch
#define qsort __narrow_qsort
#include_next <stdlib.h>
#pragma pop_macro("abs")
#pragma pop_macro("atoi")
#pragma pop_macro("bsearch")
#pragma pop_macro("qsort")

/* The program's `int`. In a system header, the word itself means the platform's. */
typedef __typeof__(0) __wide_int;

/* The compiler calls `labs` and `atol` for these two. */
__wide_int abs(__wide_int);
__wide_int atoi(const char *);

#include <minicc/wide_search.h>
#endif
