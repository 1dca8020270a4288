// Frames larger than the guard page probe their pages, so the overflow is caught as one.
// trap: stack overflow

int descend(int depth)
{
    volatile char frame[3000000];
    frame[0] = depth;
    return depth < 0 ? 0 : descend(depth + 1) / frame[0];
}

int main(void) { return descend(putchar('a')); }
