// A constant division by zero compiles, and traps only when it is reached.
// trap: division by zero

int main() {
  if (putchar('a') == 0) return 2 / 0;
  return 1 / 0;
}
