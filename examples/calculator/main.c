/* A calculator in several files of standard C: `calculator '6 * (3 + 4)'`. */

#include <inttypes.h>
#include <stdio.h>

#include "evaluate.h"

int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        struct result result;
        evaluate(argv[i], &result);
        if (result.error) {
            fprintf(stderr, "%s: %s\n", argv[i], result.error);
            return 1;
        }
        printf("%" PRId64 "\n", result.value);
    }
    return 0;
}
