/* General utilities, without those on floating point or that return a struct (`div`). */
#pragma once
#include <minicc/common.h>

#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX 2147483647

void *malloc(size_t);
void *calloc(size_t, size_t);
void *realloc(void *, size_t);
void *aligned_alloc(size_t, size_t);
void free(void *);

_Noreturn void abort(void);
_Noreturn void exit(__int32);
_Noreturn void _Exit(__int32);
_Noreturn void quick_exit(__int32);
__int32 atexit(void (*)(void));
__int32 at_quick_exit(void (*)(void));
char *getenv(const char *);
__int32 system(const char *);

/* With a 64-bit `int`, the compiler calls `atol` and `labs` for these two. */
int atoi(const char *);
int abs(int);

long atol(const char *);
long long atoll(const char *);
long strtol(const char *, char **, __int32);
long long strtoll(const char *, char **, __int32);
unsigned long strtoul(const char *, char **, __int32);
unsigned long long strtoull(const char *, char **, __int32);
long labs(long);
long long llabs(long long);

__int32 rand(void);
void srand(unsigned __int32);

#ifdef __ILP64__
#include <minicc/wide_search.h>
#else
void qsort(void *, size_t, size_t, int (*)(const void *, const void *));
void *bsearch(const void *, const void *, size_t, size_t, int (*)(const void *, const void *));
#endif

#ifdef __MINICC_POSIX
long random(void);
void srandom(unsigned __int32);
__int32 posix_memalign(void **, size_t, size_t);
__int32 setenv(const char *, const char *, __int32);
__int32 unsetenv(const char *);
__int32 mkstemp(char *);
char *realpath(const char *, char *);
#endif
