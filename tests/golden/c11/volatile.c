// A volatile object is read and written each time: here a signal handler changes and watches it.
// not interpreted: it waits for a signal
#include <stdio.h>

void (*signal(int number, void (*handler)(int)))(int);
unsigned ualarm(unsigned microseconds, unsigned interval);

enum { ALARM = 14 };

static volatile int progress, done;
static volatile int *volatile local_flag;

static void on_alarm(int number)
{
    signal(number, on_alarm);
    if (progress > 0)
        done = 1;
    if (local_flag)
        *local_flag = 1;
}

int main(void)
{
    signal(ALARM, on_alarm);
    ualarm(20000, 20000);
    while (!done)
        progress = 1;

    volatile int flag = 0;
    local_flag = &flag;
    while (!flag) {}
    local_flag = 0;
    ualarm(0, 0);
    printf("%d %d\n", done, flag);
    return 0;
}
