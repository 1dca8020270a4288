// Walking off the end of a list stops the program.
// trap: null pointer

struct list { int head; struct list *tail; };

struct list *cons(int head, struct list *tail) {
  struct list *list;
  list = malloc(sizeof(struct list));
  list->head = head;
  list->tail = tail;
  return list;
}

int main() {
  struct list *list;
  list = cons('x', cons('x', 0));
  while (list->head) {
    putchar(list->head);
    list = list->tail;
  }
  return 0;
}
