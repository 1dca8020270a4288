// not interpreted: it has inline assembly
// unlike gcc: it finds enough registers for `crowded` only at -O2
// Every kind of operand and modifier, and more operands than there are registers.
int printf(const char *, ...);

__asm__(".pushsection .rodata\n.globl from_assembly\nfrom_assembly: .byte 42\n.popsection");
extern const char from_assembly;

static inline void never_used(int port) { __asm__ volatile("outb %%al, %0" : : "N"(port)); }

static long system_call(long number, long a, long b, long c, long d) {
    register long fourth __asm__("r10") = d;
    __asm__ volatile("syscall" : "+a"(number) : "D"(a), "S"(b), "d"(c), "r"(fourth) : "rcx", "r11", "memory");
    return number;
}

static int has_sse2(void) {
    unsigned r[4], *next = r;
    __asm__("cpuid" : "=a"(*next++), "=b"(r[1]), "=c"(r[2]), "=d"(r[3]) : "0"(1), "2"(0));
    return (r[3] >> 26 & 1) + 10 * (next - r);
}

static int is_carried(unsigned long a, unsigned long b) {
    int carry;
    __asm__("add{q %2, %0| %0, %2}" : "+r"(a), "=@ccc"(carry) : "erm"(b));
    return carry;
}

static unsigned modifiers(unsigned short x, const int *p) {
    unsigned r;
    __asm__("xchgb %b0, %h0" : "+Q"(x));
    __asm__("mov%z0 %c2%a1, %0; addl $%n3, %0" : "=r"(r) : "r"(p), "i"(sizeof *p), "n"(5), "m"(*(const int(*)[2])p));
    return x + r;
}

static double floating(double x, float y) {
    unsigned bits;
    __asm__("sqrtsd %1, %0" : "=x"(x) : "xm"(x));
    __asm__("movd %1, %0" : "=r"(bits) : "x"(y));
    __asm__("btcl $31, %0" : "+r"(y));
    return x + y + (bits >> 23);
}

static int count_down(int n) {
    int steps = 0;
    __asm__("again%=: incl %[steps]; decl %[n]; jg again%=" : [steps] "+r"(steps), [n] "+r"(n));
    return steps;
}

// No register is left for the three variables in memory.
static void all_taken(unsigned long *r, const unsigned long *a, const unsigned long *b) {
    unsigned long x, y, z;
    __asm__ volatile("movq (%%rsi), %%rax; mulq (%%rbx); movq %%rax, %q1; movq %%rdx, %q2; movq $5, %q3\n"
                     "movq %q1, %%r8; addq %q3, %%r8; movq %%r8, (%%rdi); movq %q2, %%r15; movq %%r15, 8(%%rdi)"
                     : "+S"(a), "=&m"(x), "=&m"(y), "=&m"(z) : "b"(b), "D"(r)
                     : "%rax", "%rcx", "%rdx", "%r8", "%r9", "%r10", "%r11", "%r12", "%r13", "%r14", "%r15", "cc", "memory");
    r[2] = z;
}

static long crowded(const long *p) {
    long a, b, c, d, e, f;
    __asm__("movq %6, %%rax; movq %%rax, %0; addq %7, %%rax; movq %%rax, %1; addq %8, %%rax; movq %%rax, %2\n"
            "addq %9, %%rax; movq %%rax, %3; addq %10, %%rax; movq %%rax, %4; addq %11, %%rax; movq %%rax, %5"
            : "=&g"(a), "=&g"(b), "=&g"(c), "=&g"(d), "=&g"(e), "=&g"(f)
            : "m"(p[0]), "m"(p[1]), "m"(p[2]), "m"(p[3]), "g"(p[0] * 9), "g"(100)
            : "rax", "rdx", "r8", "r9", "r10", "r11", "r12", "r13", "r14", "cc");
    return a + 2 * b + 3 * c + 4 * d + 5 * e + 6 * f;
}

static unsigned long guarded_division(unsigned long n, unsigned long divisor, int times) {
    unsigned long sum = 0, quotient, remainder;
    for (int i = 0; i < times; i++)
        if (divisor + i > (unsigned long)i) {
            __asm__("divq %4" : "=a"(quotient), "=d"(remainder) : "0"(n), "1"(0ul), "r"(divisor));
            sum += quotient + remainder;
        }
    return sum;
}

int main(void) {
    volatile int three = 3;
    system_call(1, 1, (long)"written\n", 8, 0);
    printf("%d %d %d %d\n", from_assembly, has_sse2(), is_carried(-2, three), is_carried(2, 3));
    printf("%x %g %d\n", modifiers(0x1200, (int[]){1, 0x105}), floating(three * 3, 2), count_down(three) + count_down(4));
    unsigned long r[3], a = -1, b = three;
    all_taken(r, &a, &b);
    printf("%lx %lx %lx %ld\n", r[0], r[1], r[2], crowded((long[]){1, 2, three, 4}));
    printf("%lu %lu\n", guarded_division(17, three, three), guarded_division(17, three - 3, three));

    struct { int low : 4, high : 12; } fields = {1, 2};
    struct { short x, y; } small = {1, 2};
    long double extended = 2;
    __asm__("incl %k0; roll $16, %1" : "+r"(fields.high), "+r"(small));
    __asm__("fldt %0; fchs; fstpt %0" : "+m"(extended) : : "st");
    __asm__("" : "+m,r"(three));
    __asm__("nop");
    if (__builtin_constant_p(three)) __asm__("int %0" : : "i"(three));
    printf("%d %d %d %d %Lg\n", fields.low, fields.high, small.x, small.y, extended);
}
