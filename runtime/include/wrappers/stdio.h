/* Adds `asprintf` without _GNU_SOURCE, and formats for the 64-bit `int`. */
#pragma once
#include_next <stdio.h>

#ifdef __USE_MISC
int asprintf(char **, const char *, ...);
#endif

#ifdef __ILP64__
#include <minicc/wide_format.h>
#endif
