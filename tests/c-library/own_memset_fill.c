// This loop is what memset is made of, so it must not become a call of memset.
void fill(char *bytes, int value, unsigned long count)
{
    for (unsigned long i = 0; i < count; i++)
        bytes[i] = value;
}
