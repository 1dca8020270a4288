// Precedence and associativity, and the dangling else.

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

int dangling(int a, int b) {
  if (a) if (b) return 1; else return 2;
  if (b) while (a < 3) if (a == 2) return 3; else a = a + 1;
  return 4;
}

int main() {
  int a, b, c;
  a = b = c = 7;
  show(a + b * c);
  show(100 - a - b);
  show(100 / a / 2);
  show(100 / a * b);
  show(-a * -b - -c);
  show(!a + 1);
  show(!!a);
  show(3 < 2 < 1);
  show(2 == 2 < 3);
  show(1 || 0 && 0);
  show((1 || 0) && 0);
  show(a = 0 || b);
  show((a = 5) + 1);
  ;;
  show(dangling(1, 1)); show(dangling(1, 0)); show(dangling(0, 1)); show(dangling(0, 0));
  return 0;
}
