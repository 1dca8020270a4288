/* Brings <sys/types.h> along. */
#pragma once
#include <sys/types.h>
#include_next <sys/time.h>
