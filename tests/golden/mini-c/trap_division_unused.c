// A division by zero stops the program even if nothing uses its result.
// trap: division by zero

int quotient(int a, int b) { return a / b; }

int main() {
  quotient(1, putchar('a') - 'a');
  putchar('b');
  return 0;
}
