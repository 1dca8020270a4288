/* Times malloc, free and putchar. `cargo bench -- runtime` links it with and without the runtime.
   Each figure is the least CPU time of several runs, each in a new process. */

#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { COUNT = 10000000, RUNS = 7, WINDOW = 1000 };

struct node {
    struct node *next;
    long key, value;
};

static struct node *volatile kept;

static struct node *list_of(long length) {
    struct node *list = NULL;
    for (long i = 0; i < length; i++) {
        struct node *node = malloc(sizeof *node);
        *node = (struct node){list, i, i};
        list = node;
    }
    return list;
}

static void only_allocate(void) { kept = list_of(COUNT); }

static void build_and_free_lists(void) {
    for (long round = 0; round < COUNT / WINDOW; round++) {
        kept = list_of(WINDOW);
        for (struct node *node = kept, *next; node; node = next) {
            next = node->next;
            free(node);
        }
    }
}

static void replace_at_random(void) {
    static void *window[WINDOW];
    unsigned long random = 1;
    for (long i = 0; i < COUNT; i++) {
        random = random * 6364136223846793005 + 1442695040888963407;
        void **place = &window[(random >> 33) % WINDOW];
        free(*place);
        *place = malloc(16 + (random >> 58));
    }
}

static void put_characters(void) {
    /* Through a pointer, since stdio.h would turn the call into one of putc. */
    int (*volatile put)(int) = putchar;
    for (long i = 0; i < COUNT; i++) put('a' + (int)(i & 15));
    fflush(stdout);
}

static clock_t time_in_child(void (*work)(void)) {
    int channel[2];
    clock_t spent;
    if (pipe(channel) != 0) abort();
    if (fork() == 0) {
        work();
        spent = clock();
        _exit(write(channel[1], &spent, sizeof spent) != sizeof spent);
    }
    close(channel[1]);
    if (read(channel[0], &spent, sizeof spent) != sizeof spent) abort();
    close(channel[0]);
    wait(NULL);
    return spent;
}

static void measure(const char *name, void (*work)(void)) {
    clock_t least = time_in_child(work);
    for (int run = 1; run < RUNS; run++) {
        clock_t spent = time_in_child(work);
        if (spent < least) least = spent;
    }
    fprintf(stderr, "%-36s%6.2f ns\n", name, 1e9 * (double)least / CLOCKS_PER_SEC / COUNT);
}

int main(void) {
    if (!freopen("/dev/null", "w", stdout)) return 1;
    measure("malloc, never freed", only_allocate);
    measure("malloc and free, list by list", build_and_free_lists);
    measure("malloc and free, at random", replace_at_random);
    measure("putchar", put_characters);
    return 0;
}
