/* These fields keep their names under a strict -std. */
#pragma once
#include_next <time.h>

#ifndef __USE_MISC
#define tm_gmtoff __tm_gmtoff
#define tm_zone __tm_zone
#endif
