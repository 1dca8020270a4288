// not interpreted: it reads return addresses
int printf(const char *, ...);

__attribute__((noinline)) static void *caller(void) { return __builtin_return_address(0); }
__attribute__((noinline)) static char *frame(void) { return __builtin_frame_address(0); }

int main(void) {
    char *volatile back = caller(), *volatile inner = frame();
    printf("%d %d\n", back > (char *)main && back < (char *)main + 200, inner < (char *)__builtin_frame_address(0));
}
