// 0 * e is not 0 when e traps.
// trap: division by zero

int nothing(int n) { return 0 * (1 / n); }

int main() {
  putchar('a' + nothing(1));
  putchar('b' + nothing(0));
  return 0;
}
