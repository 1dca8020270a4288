// Copying a volatile struct, or one with a volatile member, reads it each time.
// not interpreted: it waits for a signal
#include <stdio.h>

void (*signal(int number, void (*handler)(int)))(int);
unsigned ualarm(unsigned microseconds, unsigned interval);

enum { ALARM = 14 };

struct status { int ready, code; };
struct device { volatile int ready; char name[3]; };

static volatile struct status status;
static struct device device;

static void on_alarm(int number)
{
    signal(number, on_alarm);
    device.ready = status.ready;
    status.ready = 1;
}

int main(void)
{
    struct status seen;
    struct device copy;
    signal(ALARM, on_alarm);
    ualarm(20000, 20000);
    do seen = status; while (!seen.ready);
    do copy = device; while (!copy.ready);
    ualarm(0, 0);
    printf("%d %d\n", seen.ready, copy.ready);
    return 0;
}
