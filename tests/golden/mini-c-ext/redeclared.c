// A file's own declaration replaces a predeclared one.

int putchar(int);
void *malloc(unsigned long size);

static int getchar(int offset) { return 'a' + offset; }
int sbrk = 2;

int main(void)
{
    char *text = malloc(2);
    text[0] = getchar(1);
    text[1] = getchar(sbrk);
    putchar(text[0]);
    putchar(text[1]);
    putchar('\n');
    return 0;
}
