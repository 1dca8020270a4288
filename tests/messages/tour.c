typedef struct node { int value; struct node *next; } Node;
enum colour { RED, BLUE = 4 };
static const char *names[3] = { "red", [2] = "blue" };
int (*choose(int which))(const char *, ...);

long sum(Node *list, char scale) {
    long total = 0;
    for (Node *p = list; p; p = p->next)
        total += p->value * scale;
    return total;
}

int main(void) {
    Node last = { .value = 'a' };
    unsigned char text[4] = "ab";
    int i = 0;
    do {
        if (text[i] == 0u)
            break;
        else if (!names[i] || i > 2)
            continue;
        else
            last.value -= (short)~i;
    } while (i++ < BLUE);
    switch (i) {
    case RED:
        goto out;
    default:
        i = i ? -1 : sizeof last;
    }
out:
    return sum(&(Node){ 1, &last }, 2);
}
