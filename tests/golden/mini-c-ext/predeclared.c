// putchar, getchar, malloc and sbrk need no header.
// unlike gcc: it declares nothing unasked

struct letter { int code; struct letter *next; };

int main()
{
    struct letter *stack = 0;
    for (int c, n = 0; (c = getchar()) != -1; n++) {
        struct letter *top = n % 2 ? malloc(sizeof *top) : sbrk(sizeof *top);
        *top = (struct letter){ c, stack };
        stack = top;
    }
    for (; stack; stack = stack->next)
        putchar(stack->code);
}
