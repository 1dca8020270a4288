// Ten million tail calls use no stack, at -O0 too, with arguments on the stack and permuted.
// unlike gcc: it needs optimization to do the same
// not interpreted: it runs too long for a debug build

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

int count(int n, int total) {
  if (n == 0) return total;
  return count(n - 1, total + n);
}

int swap(int n, int a, int b) {
  if (n) { return swap(n - 1, b, a); } else { return 10 * a + b; }
}

int rotate(int n, int a, int b, int c, int d, int e, int f, int g, int h, int i) {
  if (n > 0) return rotate(n - 1, b, c, d, e, f, g, h, i, a);
  return (((((((a * 10 + b) * 10 + c) * 10 + d) * 10 + e) * 10 + f) * 10 + g) * 10 + h) * 10 + i;
}

int from_a_loop(int n, int steps) {
  while (n > 0) {
    if (n / 2 * 2 == n) return from_a_loop(n - 1, steps + 1);
    n = n - 1;
  }
  return steps;
}

int main() {
  show(count(10000000, 0));
  show(swap(10000001, 1, 2));
  show(rotate(10000003, 1, 2, 3, 4, 5, 6, 7, 8, 9));
  show(from_a_loop(20000000, 0));
  return 0;
}
