#include "duktape.h"
#include "sample.h"

int main(void) {
    duk_context *context = duk_create_heap_default();
    int failed = duk_peval_string(context, read_file("work.js"));
    puts(duk_safe_to_string(context, -1));
    duk_destroy_heap(context);
    return failed;
}
