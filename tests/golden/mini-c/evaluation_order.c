// Operands and arguments are evaluated left to right, whatever they change.
// unlike gcc: C leaves the order unspecified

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

struct cell { int value; };

int say(int letter) {
  putchar(letter);
  return letter - 'a' + 1;
}

int bump(struct cell *cell) { return cell->value = cell->value + 1; }
int pair(int a, int b) { return 10 * a + b; }

int eight(int a, int b, int c, int d, int e, int f, int g, int h) {
  return pair(pair(pair(pair(pair(pair(pair(a, b), c), d), e), f), g), h);
}

int main() {
  int x;
  struct cell *cell;
  show(say('a') - say('b') * (say('c') + say('d')));
  show(say('a') > say('b'));
  show(say('f') / say('b'));
  show(0 * say('a') + say('b') * 0);
  show(eight(say('a'), say('b'), say('c'), say('d'), say('e'), say('f'), say('g'), say('h')));
  x = 1;
  show(x + (x = 5));
  show((x = 2) * 10 + x);
  show(pair(x, x = 7));
  show(x - (x = 3) - x);
  show(eight(x, x = 1, x, x = 2, x, x = 4, x, x = 5));
  cell = malloc(sizeof(struct cell));
  cell->value = 1;
  show(cell->value * 10 + bump(cell));
  show(pair(bump(cell), cell->value));
  show(cell->value - (cell->value = 9));
  return 0;
}
