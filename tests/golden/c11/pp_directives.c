// Includes, conditionals, stringizing, pasting, variadic macros and #line.
#include <stdio.h>
#include "pp_directives.h"
#define HEADER "pp_directives.h"
#include HEADER
#pragma some unknown words
#

#define STRING(x) #x
#define EXPANDED(x) STRING(x)
#define JOIN(a, b) a##b
#define LOG(format, ...) printf(format "\n", __VA_ARGS__)
#define LIST(X) X(red) X(green)
#define NAME(colour) #colour,

#if defined FROM_HEADER && FROM_HEADER > 9
#error not this arm
#elif !defined(MISSING) && __STDC__
#define CHOSEN 2
#else
#if garbage that isn't read
#endif
#endif
#undef FROM_HEADER
#ifndef FROM_HEADER
#define FROM_HEADER 6
#endif

int main(void)
{
    const char *names[] = { LIST(NAME) };
    LOG("%d %d %d %s", JOIN(included, _once), JOIN(1, 2) JOIN(, ) JOIN(<, <) 1, CHOSEN, names[1]);
    LOG("%s|%s|%s", STRING(FROM_HEADER), EXPANDED(FROM_HEADER), STRING( a  +  "b\n" ));
#line 500 "renamed.c"
    LOG("%s:%d", __FILE__, __LINE__);
    return 0;
}
