/* Strings and blocks of memory. */
#pragma once
#include <minicc/common.h>

void *memcpy(void *, const void *, size_t);
void *memmove(void *, const void *, size_t);
void *memset(void *, __int32, size_t);
void *memchr(const void *, __int32, size_t);
__int32 memcmp(const void *, const void *, size_t);

size_t strlen(const char *);
char *strcpy(char *, const char *);
char *strncpy(char *, const char *, size_t);
char *strcat(char *, const char *);
char *strncat(char *, const char *, size_t);
__int32 strcmp(const char *, const char *);
__int32 strncmp(const char *, const char *, size_t);
__int32 strcoll(const char *, const char *);
size_t strxfrm(char *, const char *, size_t);
char *strchr(const char *, __int32);
char *strrchr(const char *, __int32);
char *strstr(const char *, const char *);
char *strpbrk(const char *, const char *);
size_t strspn(const char *, const char *);
size_t strcspn(const char *, const char *);
char *strtok(char *, const char *);
char *strerror(__int32);

#ifdef __MINICC_POSIX
char *strdup(const char *);
char *strndup(const char *, size_t);
size_t strnlen(const char *, size_t);
char *stpcpy(char *, const char *);
char *strtok_r(char *, const char *, char **);
char *strsep(char **, const char *);
void *memccpy(void *, const void *, __int32, size_t);
#include <strings.h>
#endif
