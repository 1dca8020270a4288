// Blocks shadow; structures, fields and variables have separate names.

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

struct n { int n; };
struct m { int pad, n; struct n *m; };

int shadow(int n) {
  show(n);
  {
    int n;
    n = 2;
    { struct n *n; n = malloc(sizeof(struct n)); n->n = 3; show(n->n); }
    show(n);
  }
  return n;
}

int main() {
  int i;
  struct m *m;
  show(shadow(1));
  m = malloc(sizeof(struct m));
  m->m = malloc(sizeof(struct n));
  m->n = 4;
  m->m->n = 5;
  show(m->n * m->m->n);
  i = 0;
  while (i < 2) { int shadow; shadow = i * 6; show(shadow); i = i + 1; }
  show(sizeof(struct n)); show(sizeof(struct m));
  return 0;
}
