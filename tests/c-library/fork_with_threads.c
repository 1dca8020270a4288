// fork takes the locks of stdio and of the allocator while other threads use both.
#include <stdio.h>
#include <unistd.h>

int fork(void), wait(int *);
int pthread_create(unsigned long *, void *, void *(*)(void *), void *);

static void *flush_forever(void *unused)
{
    for (;;)
        fflush(NULL);
}

static void *open_forever(void *unused)
{
    for (;;) {
        FILE *file = fopen("/dev/null", "w");
        fputc('x', file);
        fclose(file);
    }
}

int main(void)
{
    unsigned long thread;
    pthread_create(&thread, NULL, flush_forever, NULL);
    pthread_create(&thread, NULL, open_forever, NULL);
    for (int i = 0; i < 500; i++) {
        if (!fork())
            _exit(0);
        wait(NULL);
    }
    write(1, "ok\n", 3);
    _exit(0);
}
