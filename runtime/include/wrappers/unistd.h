/* Brings <sys/types.h> along, and declares these under a strict -std too. */
#pragma once
#include <sys/types.h>
#include_next <unistd.h>

#ifndef __USE_MISC
void *sbrk(long);
int usleep(unsigned);
#endif

#ifndef __USE_POSIX2
extern char *optarg;
extern int optind, opterr, optopt;
int getopt(int, char *const *, const char *);
#endif
