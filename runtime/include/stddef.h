/* Common definitions. */
#pragma once
#include <minicc/common.h>

typedef long ptrdiff_t;
typedef __int32 wchar_t;
typedef struct { _Alignas(16) char __bytes[32]; } max_align_t;

#define offsetof(type, member) ((size_t)&((type *)0)->member)
