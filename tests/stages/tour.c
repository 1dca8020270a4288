// A loop, a load, a call, and values that live across it.
struct list { int head; struct list *tail; };

int print(struct list *l) {
    int count;
    count = 0;
    while (l) {
        putchar(l->head);
        count = count + 1;
        l = l->tail;
    }
    return count;
}
