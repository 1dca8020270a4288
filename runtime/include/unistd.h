/* POSIX's commonest calls. */
#pragma once
#include <sys/types.h>

#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2

ssize_t read(__int32, void *, size_t);
ssize_t write(__int32, const void *, size_t);
off_t lseek(__int32, off_t, __int32);
__int32 close(__int32);
__int32 isatty(__int32);
__int32 unlink(const char *);
__int32 chdir(const char *);
char *getcwd(char *, size_t);

pid_t getpid(void);
unsigned __int32 sleep(unsigned __int32);
__int32 usleep(unsigned __int32);
void *sbrk(long);
_Noreturn void _exit(__int32);

extern char *optarg;
extern __int32 optind, opterr, optopt;
__int32 getopt(__int32, char *const *, const char *);
