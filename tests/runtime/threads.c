/* Threads free one another's blocks and print at once, while the main one forks. */

#include <assert.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { THREADS = 4, STEPS = 200000, SLOTS = 61 };

static long *slots[SLOTS];

static void *work(void *unused) {
    for (long i = 0; i < STEPS; i++) {
        long *block = malloc(16 + (size_t)i % 300);
        block[0] = i;
        block[1] = ~i;
        block = __atomic_exchange_n(&slots[i % SLOTS], block, __ATOMIC_ACQ_REL);
        assert(!block || block[0] == ~block[1]);
        free(block);
        putchar('x');
    }
    return unused;
}

int main(void) {
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) assert(pthread_create(&threads[i], NULL, work, NULL) == 0);
    for (int i = 0; i < 20; i++) {
        int status;
        if (fork() == 0) _exit(malloc(100) == NULL);
        assert(wait(&status) > 0 && status == 0);
    }
    for (int i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);
    return 0;
}
