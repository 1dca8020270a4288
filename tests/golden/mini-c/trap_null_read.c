// A read through a pointer that is known to be null is not folded away.
// trap: null pointer

struct pair { int first, second; };

int main() {
  struct pair *pair;
  pair = 0;
  putchar('a');
  putchar(pair->second);
  return 0;
}
