/* glibc takes minicc for gcc 4.2, whatever `__GNUC_MINOR__` says: of a later one it would expect
 * `_Float128` and `__builtin_va_arg_pack`. It reads this file right after defining the test. */
#include <features.h>

#undef __GNUC_PREREQ
#define __GNUC_PREREQ(major, minor) ((major) < 4 || ((major) == 4 && (minor) <= 2))

#include_next <sys/cdefs.h>
