/* POSIX's further string functions. */
#pragma once
#include <minicc/common.h>

__int32 strcasecmp(const char *, const char *);
__int32 strncasecmp(const char *, const char *, size_t);
void bzero(void *, size_t);
