/* The Boolean type. C23 has all three as keywords. */
#pragma once

#if __STDC_VERSION__ < 202311L
#define bool _Bool
#define true 1
#define false 0
#endif
#define __bool_true_false_are_defined 1
