#include "janet.h"
#include "sample.h"

int main(void) {
    janet_init();
    int failed = janet_dostring(janet_core_env(NULL), read_file("work.janet"), "work.janet", NULL);
    janet_deinit();
    return failed;
}
