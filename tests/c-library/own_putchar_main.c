int putchar(int), printf(const char *, ...);
extern struct { int column; } console;

int main(void)
{
    console.column = 0;
    putchar('a');
    putchar('b');
    printf("%d\n", console.column);
}
