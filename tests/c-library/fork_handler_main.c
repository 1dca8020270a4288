#include <stdio.h>
#include <unistd.h>

int fork(void), wait(int *);
void use_library(void);

int main(void)
{
    use_library();
    if (!fork())
        _exit(0);
    wait(NULL);
    puts("ok");
}
