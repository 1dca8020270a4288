// Products that become shifts, lea or nothing, and sums whose constants are gathered.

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

int row(int a, int b) {
  show(a * 0 + a * 1 + a * -1); show(a * 2 + b * 3); show(4 * a + b + 12); show(a * 5 - b * 9);
  show(a * 7); show(a * 10); show(a * 45); show(a * -16); show(a * 1024 + b * 8 - 1);
  show((1 + a) + (2 + b)); show((a - 1) - (b - 2)); show(3 - (4 - a)); show((a + 1) * 3 * 5);
  show(a - a); show(-(a - b)); show(0 - -a);
  return show((a + 2000000000) + (b + 2000000000));
}

int main() {
  int ten;
  ten = putchar(10);
  row(ten, 3);
  row(-ten * 1000000007, ten * 99999999977);
  return 0;
}
