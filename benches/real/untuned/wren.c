#include "sample.h"
#include "wren.h"

static void print(WrenVM *machine, const char *text) {
    (void)machine;
    fputs(text, stdout);
}

int main(void) {
    WrenConfiguration configuration;
    wrenInitConfiguration(&configuration);
    configuration.writeFn = print;
    WrenVM *machine = wrenNewVM(&configuration);
    REQUIRE(wrenInterpret(machine, "main", read_file("work.wren")) == WREN_RESULT_SUCCESS);
    wrenFreeVM(machine);
    return 0;
}
