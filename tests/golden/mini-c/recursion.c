// Recursion that an optimizer may turn into loops, and recursion whose effects keep their order.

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

int factorial(int n) { if (n < 2) return 1; return n * factorial(n - 1); }
int fibonacci(int n) { if (n < 2) return n; return fibonacci(n - 1) + fibonacci(n - 2); }
int alternate(int n) { if (n == 0) return 0; return n - alternate(n - 1); }
int horner(int n) { if (n == 0) return 1; return n + 3 * horner(n - 1); }

int ackermann(int m, int n) {
  if (m == 0) return n + 1;
  if (n == 0) return ackermann(m - 1, 1);
  return ackermann(m - 1, ackermann(m, n - 1));
}

int mirror(int n) {
  int below;
  if (n == 0) return 0;
  putchar('a' + n);
  below = mirror(n - 1);
  return below + putchar('A' + n);
}

int main() {
  show(factorial(20)); show(fibonacci(22)); show(alternate(101)); show(horner(20));
  show(ackermann(2, 30)); show(mirror(5));
  return 0;
}
