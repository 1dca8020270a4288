// unlike gcc: `int` has 64 bits here, and 32 in the system's headers
// not interpreted: it raises a signal
#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

int strverscmp(char *, char *);
int getrlimit(int, void *);

static int caught;
static void handler(int number) { caught = number << 32; }

int main() {
    printf("%d %d %d %d\n", sizeof(struct pollfd), sizeof(struct sockaddr_in), sizeof(struct stat), sizeof errno);
    int result = open("/nonexistent/file", O_RDONLY);
    printf("%d %d %d\n", result, errno == ENOENT, div(-7, 2).rem);
    printf("%d %d\n", strverscmp("a", "b") < 0, getrlimit(-1, &result));
    signal(SIGUSR1, handler);
    raise(SIGUSR1);
    printf("%d\n", caught >> 32 == SIGUSR1);
    return 0;
}
