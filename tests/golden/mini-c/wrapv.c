// Under -fwrapv signed overflow wraps, and no rule may assume that it cannot happen.
// flags: -fwrapv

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

int grows(int n) { return n + 1 > n; }
int below_ten(int n) { return n + 1 < 10; }
int round_trip(int n) { return n * 4 / 4; }
int difference_is_negative(int a, int b) { return a - b < 0; }

int steps_until_negative(int n) {
  int steps;
  steps = 0;
  while (n > 0) { n = n + 1; steps = steps + 1; }
  return steps;
}

int main() {
  int max;
  max = 9223372036854775797 + putchar(10);
  show(max + 1); show(max * 3); show(-(max + 1)); show(9223372036854775807 + 2);
  show(grows(max)); show(below_ten(max)); show(round_trip(max));
  show(difference_is_negative(max, -5));
  show(steps_until_negative(max - 5));
  return 0;
}
