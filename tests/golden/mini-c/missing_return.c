// A function that runs off its end returns 0.
// unlike gcc: undefined in C

struct node { int key; };

int empty() {}
int sometimes(int n) { if (n > 3) return n; }
int after_a_call(int n) { sometimes(n); }
struct node *no_node(int n) { while (n) n = n - 1; }

int main() {
  putchar('0' + empty());
  putchar('0' + sometimes(7));
  putchar('0' + sometimes(2));
  putchar('0' + after_a_call(7));
  putchar('0' + (no_node(3) == 0));
  putchar(10);
}
