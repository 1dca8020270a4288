// The other half of symbols.c.
#include <stdio.h>

int imported = 1;
_Thread_local int imported_in_thread = 20;

int check(void);

int main(void) {
    puts(check() ? "wrong" : "right");
}
