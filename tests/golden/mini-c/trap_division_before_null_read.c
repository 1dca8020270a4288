// The division at the bottom of the recursion comes before any read through the null pointer.
// trap: division by zero
// unlike gcc: C does not order two undefined operations
struct cell { int value; };

int descend(struct cell *cell, int depth) {
  if (depth == 0) return 1 / depth;
  return descend(cell, depth - 1) + cell->value;
}

int main() {
  return descend(0, putchar(10));
}
