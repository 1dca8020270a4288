int no_value(void) { return; }
void with_value(void) { return 1; }

int mixes(int *p, char *q, long n) {
    p = q;
    p = n;
    n = p;
    p = n ? p : q;
    switch (n) { case 9 ... 1: return 1e39f > 0; }
    return p == q || p < n || undeclared(1);
}
