// A store through one pointer is seen through another, in straight code, loops and callees.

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

struct pair { int a, b; struct pair *other; };

int overwrite(struct pair *p, struct pair *q) {
  p->a = 1;
  q->a = 2;
  q->b = 3;
  return p->a;
}

int drain(struct pair *from, struct pair *to) {
  int rounds;
  rounds = 0;
  while (rounds < from->a) {
    to->a = to->a - 1;
    from->other->b = from->other->b + from->b;
    rounds = rounds + 1;
  }
  return rounds;
}

int clear(struct pair *p) { return p->other->a = 0; }

int main() {
  struct pair *p, *q;
  p = malloc(sizeof(struct pair));
  q = malloc(sizeof(struct pair));
  show(overwrite(p, q)); show(overwrite(p, p));
  p->other = q; p->a = 10;
  show(drain(p, q)); show(q->b);
  p->other = p;
  show(drain(p, p)); show(p->b);
  clear(p);
  show(p->a);
  return 0;
}
