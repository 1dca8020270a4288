// A search tree from malloc and a list from sbrk.
// interpreted once: that takes seconds

int print(int n) {
  if (n < 0) putchar('-');
  if (n > 9) print(n / 10);
  if (n < -9) print(-(n / 10));
  n = n - n / 10 * 10;
  if (n < 0) n = -n;
  return putchar('0' + n);
}

int show(int n) {
  print(n);
  return putchar(10);
}

struct tree { int key; struct tree *left, *right; };
struct list { int head; struct list *tail; };

struct tree *insert(struct tree *tree, int key) {
  if (tree == 0) {
    tree = malloc(sizeof(struct tree));
    tree->key = key;
    tree->left = tree->right = 0;
  } else if (key < tree->key) tree->left = insert(tree->left, key);
  else if (key > tree->key) tree->right = insert(tree->right, key);
  return tree;
}

struct list *flatten(struct tree *tree, struct list *rest) {
  struct list *list;
  if (!tree) return rest;
  list = sbrk(sizeof(struct list));
  list->head = tree->key;
  list->tail = flatten(tree->right, rest);
  return flatten(tree->left, list);
}

int main() {
  struct tree *tree;
  struct list *list;
  int key, count;
  tree = 0;
  key = 1;
  count = 0;
  while (count < 20000) {
    key = key * 16807 - key * 16807 / 2147483647 * 2147483647;
    tree = insert(tree, key);
    count = count + 1;
  }
  list = flatten(tree, 0);
  while (list) {
    if (count / 2000 * 2000 == count) show(list->head);
    count = count - 1;
    list = list->tail;
  }
  return count;
}
