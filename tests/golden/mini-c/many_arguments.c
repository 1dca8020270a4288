// Arguments beyond the sixth, odd and even in number, with calls nested among them.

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

int seven(int a, int b, int c, int d, int e, int f, int g) {
  return a - 2 * b + 3 * c - 4 * d + 5 * e - 6 * f + 7 * g;
}

int twelve(int a, int b, int c, int d, int e, int f, int g, int h, int i, int j, int k, int l) {
  show(l);
  g = g + h;
  return seven(l, k, j, i, h, g, f) / (c + 100) + seven(a, b, c, d, e, f, g) * 1000;
}

int reverse(int a, int b, int c, int d, int e, int f, int g) { return seven(g, f, e, d, c, b, a); }
int grow(int a) { return twelve(a, 1, a, 2, a, 3, a, 4, a, 5, a, 6000000000); }

int main() {
  show(seven(1, 2, 3, 4, 5, 6, 7));
  show(reverse(1, 20, 300, 4000, 50000, 600000, 7000000));
  show(twelve(1, 2, 3, 4, 5, 6, seven(7, 6, 5, 4, 3, 2, 1), 8, 9, grow(2), 11, reverse(1, 1, 2, 3, 5, 8, 13)));
  return 0;
}
