int printf(const char *, ...), remove(int);

int main() { printf("%ld\n", (long)remove(5000000000)); }
