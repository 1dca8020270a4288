int puts(const char *);
void fill(char *, int, unsigned long);

void *memset(void *bytes, int value, unsigned long count)
{
    fill(bytes, value, count);
    return bytes;
}

char buffer[300];

int main(void)
{
    fill(buffer, 1, sizeof buffer);
    puts("ok");
    return 0;
}
