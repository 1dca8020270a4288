// Loads values_callee.c as a library, once two threads exist, and counts in each.
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>

static pthread_barrier_t loaded;
static int (*count_here)(void);

static void *count(void *result) {
    pthread_barrier_wait(&loaded);
    count_here();
    *(int *)result = count_here();
    return 0;
}

int main(void) {
    pthread_t thread;
    int results[2];
    pthread_barrier_init(&loaded, 0, 2);
    pthread_create(&thread, 0, count, &results[0]);
    void *library = dlopen("./libvalues.so", RTLD_NOW);
    count_here = dlsym(library, "count_here");
    count(&results[1]);
    pthread_join(thread, 0);
    printf("%d %d %d\n", results[0], results[1], *(int *)dlsym(library, "shared_counter"));
}
