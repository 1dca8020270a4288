/* What the other headers share.
 *
 * `int` has 64 bits when __ILP64__ is defined and 32 otherwise, while libc's always has 32. So
 * these headers write libc's as `__int32`, which is that type in every dialect. */
#pragma once

/* As with gcc, a strict -std leaves names such as `getline` and `strdup` to the program. */
#if !defined __STRICT_ANSI__ || defined _POSIX_C_SOURCE || defined _XOPEN_SOURCE \
    || defined _DEFAULT_SOURCE || defined _GNU_SOURCE
#define __MINICC_POSIX 1
#endif

#undef NULL
#define NULL ((void *)0)

typedef unsigned long size_t;
