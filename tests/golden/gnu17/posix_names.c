// A GNU dialect's headers declare POSIX's names without being asked.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void)
{
    char *copy = strdup("declared");
    puts(copy);
    free(copy);
}
