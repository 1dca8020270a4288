// 0 * e is not 0 when e traps.
// trap: division by zero
// unlike gcc: it folds the division away

int nothing(int n) { return 0 * (1 / n); }

int main() {
  putchar('a' + nothing(1));
  putchar('b' + nothing(0));
  return 0;
}
