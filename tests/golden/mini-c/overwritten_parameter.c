// A parameter that is assigned a stack argument may share that argument's slot. Its own first
// value must not be stored there before the argument has been read.

int show(int n) {
  return putchar('0' + n);
}

int from_a_register(int a, int b, int c, int d, int e, int f, int g, int h) {
  while (a) a = a - 1 + 0 * show(a + b + c + d + f + g);
  e = h;
  show(0);
  return e;
}

int from_the_stack(int a, int b, int c, int d, int e, int f, int g, int h) {
  while (a) a = a - 1 + 0 * show(a + b + c + d + e + f);
  g = h;
  show(0);
  return g;
}

int main() {
  show(from_a_register(2, 1, 1, 1, 3, 1, 1, 9));
  putchar(10);
  show(from_the_stack(2, 1, 1, 1, 1, 1, 3, 9));
  putchar(10);
  return 0;
}
