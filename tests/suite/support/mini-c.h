/* Makes a C compiler read mini-C: the predeclared functions, and an int of 64 bits. */
extern int putchar(int character);
extern void *malloc(unsigned long size), *sbrk(long increment);

/* C's main must return the narrow int, so the program's own gets another name. */
long wide_main(void);
int main(void) { return wide_main() & 255; }

#define main wide_main
#define int long
