// Endless recursion that no accumulator can turn into a loop.
// trap: stack overflow

int descend(int n) {
  if (n == 0) return 0;
  return putchar(descend(n + 1) / n);
}

int main() {
  return descend(putchar('a'));
}
