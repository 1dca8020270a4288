/* Every header of glibc starts by including <features.h>, which settles what they all declare.
 * minicc's first release had headers of its own, and what they declared stays declared. */
#pragma once

/* Only a strict -std with no request for POSIX's names hides any of the usual ones. */
#if !defined __STRICT_ANSI__ || defined _POSIX_C_SOURCE || defined _XOPEN_SOURCE
#undef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE 1
#endif

/* C11's library is there under every -std. */
#ifndef _ISOC11_SOURCE
#define _ISOC11_SOURCE 1
#endif

/* `isdigit` and its kin stay functions, which a program may declare or define. */
#define __NO_CTYPE 1

/* Fortified calls of printf go by other names, whose formats would not be widened. */
#ifdef __ILP64__
#undef _FORTIFY_SOURCE
#endif

#include_next <features.h>

/* No inline copies of `putchar`, `atoi` and the like, which a program may define too. */
#undef __USE_EXTERN_INLINES

#define __need_NULL
#include <stddef.h>
