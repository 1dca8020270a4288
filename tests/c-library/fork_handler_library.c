// A library may allocate in a child, straight after fork.
#include <pthread.h>
#include <stdlib.h>

static void *volatile state;

static void in_child(void)
{
    free(state);
    state = malloc(1000);
}

__attribute__((constructor)) static void start(void) { pthread_atfork(NULL, NULL, in_child); }

void use_library(void) {}
