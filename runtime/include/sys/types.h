/* POSIX's commonest types. */
#pragma once
#include <minicc/common.h>

typedef long ssize_t, off_t, time_t;
typedef __int32 pid_t;
typedef unsigned __int32 mode_t, uid_t, gid_t;
