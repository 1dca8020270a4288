// An invariant division traps where it stands: not before a loop that never runs it, nor before
// the output that precedes it.
// trap: division by zero

int sum(int rounds, int from, int divisor) {
  int i, total;
  i = total = 0;
  while (i < rounds) {
    putchar('a' + i);
    if (i >= from) total = total + 100 / divisor;
    i = i + 1;
  }
  return total;
}

int main() {
  int zero;
  zero = putchar(10) - 10;
  return sum(zero, 0, zero) + sum(5, 2, zero);
}
