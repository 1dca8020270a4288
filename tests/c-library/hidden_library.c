// The program's function of this name must not take the place of a hidden one.
__attribute__((visibility("hidden"))) int helper(void) { return 1; }

int api(void) { return helper(); }
