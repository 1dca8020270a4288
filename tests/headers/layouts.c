/* Prints what must not depend on the compiler, or on the width of the program's `int`. */
#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <float.h>
#include <inttypes.h>
#include <limits.h>
#include <netinet/in.h>
#include <netinet/ip.h>
#include <poll.h>
#include <pthread.h>
#include <regex.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <termios.h>
#include <tgmath.h>
#include <time.h>
#include <unistd.h>
#include <wchar.h>

#define TYPE(t) printf("%s: %zu %zu\n", #t, (size_t)sizeof(t), (size_t)_Alignof(t));
#define NUMBER(x) printf("%s = %lld\n", #x, (long long)(x));
#define REAL(x) printf("%s = %La, in %zu bytes\n", #x, (long double)(x), (size_t)sizeof(x));

int main(void)
{
    TYPE(struct tm) TYPE(struct stat) TYPE(struct dirent) TYPE(struct sigaction) TYPE(siginfo_t)
    TYPE(struct sockaddr_in6) TYPE(struct iphdr) TYPE(struct epoll_event) TYPE(struct pollfd)
    TYPE(struct termios) TYPE(struct flock) TYPE(pthread_mutex_t) TYPE(regex_t) TYPE(jmp_buf)
    TYPE(FILE) TYPE(fpos_t) TYPE(div_t) TYPE(va_list) TYPE(max_align_t) TYPE(wchar_t) TYPE(wint_t)
    TYPE(mbstate_t) TYPE(fd_set) TYPE(idtype_t) TYPE(int32_t) TYPE(sig_atomic_t) TYPE(register_t)

    NUMBER(offsetof(struct tm, tm_zone)) NUMBER(offsetof(struct stat, st_size)) NUMBER(sizeof errno)
    NUMBER(sizeof(atomic_int) == sizeof(int)) NUMBER(sizeof(atomic_uint) == sizeof(unsigned))
    NUMBER(INT32_MIN) NUMBER(UINT32_MAX) NUMBER(UINT32_C(7)) NUMBER(INT64_MIN) NUMBER(WCHAR_MIN)
    NUMBER(CHAR_MIN) NUMBER(USHRT_MAX) NUMBER(LLONG_MAX) NUMBER(PATH_MAX) NUMBER(MB_LEN_MAX)
    NUMBER(WEOF) NUMBER(INADDR_NONE) NUMBER(htonl(0x01020304)) NUMBER(WEXITSTATUS(0x2a00))
    NUMBER(close(-1)) NUMBER(errno == EBADF) NUMBER(fcntl(-1, F_GETFD)) NUMBER(toupper(EOF))
    NUMBER(div(-7, 2).rem) NUMBER(abs(-3)) NUMBER(atoi("-12")) NUMBER(isdigit('7') != 0)
    NUMBER(isnan(NAN) != 0) NUMBER(isinf(-HUGE_VAL)) NUMBER(fpclassify(DBL_MIN / 2) == FP_SUBNORMAL)
    puts(PRId32 PRIu64 SCNx8 SCNd32);

    REAL(FLT_MAX) REAL(DBL_EPSILON) REAL(LDBL_TRUE_MIN) REAL(sqrt(2)) REAL(sqrt(2.0F))
    REAL(pow(2.0F, 3)) REAL(fmax(1.0F, 2.0L)) REAL(fabs(CMPLXF(3, 4))) REAL(cimag(sqrt(CMPLX(-4, 0))))
    REAL(creal(2)) REAL(ldexp(1.0F, 3))
}
