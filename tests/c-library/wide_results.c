// Any function of the library gives a 32-bit int, even where the program declares it with a wide one.
#include <stdio.h>

int fcntl(int, int, ...), ioctl(int, int, ...), execvp(char *, char **), lstat(char *, void *);
int sigaction(int, void *, void *), strverscmp(char *, char *), fgetc_unlocked(FILE *);

int main()
{
    char status[256], *arguments[] = {"x", 0};
    printf("%d %d %d ", fcntl(-1, 1), ioctl(-1, 0), execvp("/nonexistent", arguments));
    printf("%d %d ", lstat("/nonexistent", status), sigaction(-1, 0, 0));
    printf("%d %d\n", strverscmp("a", "b"), fgetc_unlocked(fopen("/dev/null", "r")));
}
