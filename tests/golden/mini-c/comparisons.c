// Each comparison as a value and as a branch, with a constant on either side, at the extremes.

int digit(int n) { return putchar('0' + n); }

int compare(int a, int b) {
  digit(a == b); digit(a != b); digit(a < b); digit(a <= b); digit(a > b); digit(a >= b);
  digit(!(a < b)); digit(!(a == b));
  if (a < b) digit(1); else digit(0);
  if (!(a >= b) || a == b) digit(1); else digit(0);
  return putchar(' ');
}

int against_constants(int a) {
  digit(a < 0); digit(0 < a); digit(a <= -1); digit(1 >= a);
  digit(a <= 9223372036854775807); digit(a > 2147483647); digit(a < 2147483648);
  digit(a >= -9223372036854775807 - 1); digit(a / 2 + 1 < 10); digit(5 - a / 2 > 4);
  return putchar(10);
}

int value(int n) {
  if (n == 0) return -9223372036854775807 - 1;
  if (n == 4) return 2147483648;
  if (n == 5) return 9223372036854775807;
  return n - 2;
}

int main() {
  int i, j;
  i = 0;
  while (i < 6) {
    j = 0;
    while (j < 6) {
      compare(value(i), value(j));
      j = j + 1;
    }
    against_constants(value(i));
    i = i + 1;
  }
  return 0;
}
