// Neither n / n nor 0 / n is a constant when n is zero.
// trap: division by zero
// unlike gcc: it folds the division away

int one(int n) { return n / n + 0 / n; }

int main() {
  return one(putchar('a' + one(5)) - 'b');
}
