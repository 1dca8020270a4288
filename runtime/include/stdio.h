/* Input and output. */
#pragma once
#include <minicc/common.h>

typedef struct _IO_FILE FILE;
typedef struct { long __position; __int32 __state[2]; } fpos_t;
struct __va_list_tag;

extern FILE *stdin, *stdout, *stderr;
#define stdin stdin
#define stdout stdout
#define stderr stderr

#define EOF (-1)
#define BUFSIZ 8192
#define FILENAME_MAX 4096
#define FOPEN_MAX 16
#define L_tmpnam 20
#define TMP_MAX 238328
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2
#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2

__int32 remove(const char *);
__int32 rename(const char *, const char *);
FILE *tmpfile(void);
char *tmpnam(char *);
FILE *fopen(const char *, const char *);
FILE *freopen(const char *, const char *, FILE *);
__int32 fclose(FILE *);
__int32 fflush(FILE *);
void setbuf(FILE *, char *);
__int32 setvbuf(FILE *, char *, __int32, size_t);

__int32 printf(const char *, ...);
__int32 fprintf(FILE *, const char *, ...);
__int32 sprintf(char *, const char *, ...);
__int32 snprintf(char *, size_t, const char *, ...);
__int32 scanf(const char *, ...);
__int32 fscanf(FILE *, const char *, ...);
__int32 sscanf(const char *, const char *, ...);
__int32 vprintf(const char *, struct __va_list_tag *);
__int32 vfprintf(FILE *, const char *, struct __va_list_tag *);
__int32 vsprintf(char *, const char *, struct __va_list_tag *);
__int32 vsnprintf(char *, size_t, const char *, struct __va_list_tag *);
__int32 vscanf(const char *, struct __va_list_tag *);
__int32 vfscanf(FILE *, const char *, struct __va_list_tag *);
__int32 vsscanf(const char *, const char *, struct __va_list_tag *);

__int32 getchar(void);
__int32 getc(FILE *);
__int32 fgetc(FILE *);
__int32 ungetc(__int32, FILE *);
char *fgets(char *, __int32, FILE *);
__int32 putchar(__int32);
__int32 putc(__int32, FILE *);
__int32 fputc(__int32, FILE *);
__int32 puts(const char *);
__int32 fputs(const char *, FILE *);
size_t fread(void *, size_t, size_t, FILE *);
size_t fwrite(const void *, size_t, size_t, FILE *);

__int32 fseek(FILE *, long, __int32);
long ftell(FILE *);
void rewind(FILE *);
__int32 fgetpos(FILE *, fpos_t *);
__int32 fsetpos(FILE *, const fpos_t *);
void clearerr(FILE *);
__int32 feof(FILE *);
__int32 ferror(FILE *);
void perror(const char *);

#ifdef __MINICC_POSIX
typedef long ssize_t;

__int32 fileno(FILE *);
FILE *fdopen(__int32, const char *);
FILE *fmemopen(void *, size_t, const char *);
FILE *open_memstream(char **, size_t *);
FILE *popen(const char *, const char *);
__int32 pclose(FILE *);
__int32 dprintf(__int32, const char *, ...);
__int32 asprintf(char **, const char *, ...);
ssize_t getline(char **, size_t *, FILE *);
ssize_t getdelim(char **, size_t *, __int32, FILE *);
__int32 getchar_unlocked(void);
__int32 putchar_unlocked(__int32);
#endif

#ifdef __ILP64__
#include <minicc/wide_format.h>
#endif
