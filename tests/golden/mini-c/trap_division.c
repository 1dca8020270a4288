// The output so far is flushed when a division by zero stops the program.
// trap: division by zero

int main() {
  int zero;
  putchar('o'); putchar('k');
  zero = putchar(10) - 10;
  putchar(100 / zero);
  return 0;
}
