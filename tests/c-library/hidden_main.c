#include <stdio.h>

int api(void);
int helper(void) { return 2; }

int main(void) { printf("%d\n", api()); }
