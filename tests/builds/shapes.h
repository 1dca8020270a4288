/* A library for each build tool to make, both static and shared. */
__attribute__((visibility("default"))) double diagonal(double width, double height);
__attribute__((visibility("default"))) int calls_so_far(void);
