// Division truncates, and a constant divisor gives what the same divisor in a variable gives.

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

int row(int n, int one) {
  show(n / 2); show(n / 7); show(n / -8); show(n / 1000000007);
  show((n / 1 == n / one) + (n / 2 == n / (2 * one)) + (n / 3 == n / (3 * one))
       + (n / -3 == n / (-3 * one)) + (n / 10 == n / (10 * one)) + (n / 641 == n / (641 * one))
       + (n / 4294967296 == n / (4294967296 * one))
       + (n / 9223372036854775807 == n / (9223372036854775807 * one))
       + (n / (-9223372036854775807 - 1) == n / ((-9223372036854775807 - 1) * one)));
  show(n - n / 16 * 16);
  return show(n - n / (13 * one) * (13 * one));
}

int main() {
  int one;
  one = putchar(10) - 9;
  row(0, one); row(7 * one, one); row(-7 * one, one); row(-one, one);
  row(4294967296 * one, one); row(-4294967297 * one, one);
  row(9223372036854775807 * one, one); row(-9223372036854775807 - one, one);
  show(7 * one / -1); show(-7 / 2); show(7 / -2); show(0 / one);
  return 0;
}
