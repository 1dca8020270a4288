// A variable that is read before it is set has some one value.
// unlike gcc: undefined in C

int churn(int a, int b, int c) { return putchar(a + b + c); }

int maybe(int set) {
  int x, before;
  if (set) x = 5;
  before = x;
  churn(20, 20, 6);
  return before == x;
}

int main() {
  int x, y;
  y = x;
  churn(40, 3, 3);
  putchar('0' + (x == y));
  putchar('0' + (x < 0) + (x == 0) + (x > 0));
  putchar('0' + maybe(0));
  putchar('0' + maybe(1));
  putchar(10);
  return 0;
}
