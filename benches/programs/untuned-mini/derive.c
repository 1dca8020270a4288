/* Differentiates formulas symbolically, simplifying as it goes, and evaluates the results modulo
   a prime, stressing recursion over tagged trees and allocation. */

struct term {
  int kind, value;
  struct term *left, *right;
};

int mod(int a, int m) { return a - a / m * m; }

int print_number(int n) {
  if (n < 0) {
    putchar('-');
    return print_number(-n);
  }
  if (n >= 10) print_number(n / 10);
  return putchar('0' + mod(n, 10));
}

int print_line(int a, int b, int c) {
  print_number(a);
  putchar(' ');
  print_number(b);
  putchar(' ');
  print_number(c);
  return putchar(10);
}

struct term *make(int kind, int value, struct term *left, struct term *right) {
  struct term *term;
  term = malloc(sizeof(struct term));
  term->kind = kind;
  term->value = value;
  term->left = left;
  term->right = right;
  return term;
}

int reduce(int n) { return mod(n, 1000003); }
struct term *number(int value) { return make('n', reduce(value), 0, 0); }
int is_number(struct term *term, int value) { return term->kind == 'n' && term->value == value; }

struct term *sum(struct term *a, struct term *b) {
  if (is_number(a, 0)) return b;
  if (is_number(b, 0)) return a;
  if (a->kind == 'n' && b->kind == 'n') return number(a->value + b->value);
  return make('+', 0, a, b);
}

struct term *product(struct term *a, struct term *b) {
  if (is_number(a, 0) || is_number(b, 1)) return a;
  if (is_number(b, 0) || is_number(a, 1)) return b;
  if (a->kind == 'n' && b->kind == 'n') return number(a->value * b->value);
  return make('*', 0, a, b);
}

struct term *negation(struct term *a) {
  if (a->kind == '-') return a->left;
  if (a->kind == 'n') return number(1000003 - a->value);
  return make('-', 0, a, 0);
}

struct term *raised(struct term *a, int exponent) {
  if (exponent == 1) return a;
  return make('^', exponent, a, 0);
}

struct term *derive(struct term *term) {
  struct term *a, *b;
  a = term->left;
  b = term->right;
  if (term->kind == 'n') return number(0);
  if (term->kind == 'x') return number(1);
  if (term->kind == '-') return negation(derive(a));
  if (term->kind == '+') return sum(derive(a), derive(b));
  if (term->kind == '*') return sum(product(derive(a), b), product(a, derive(b)));
  return product(product(number(term->value), raised(a, term->value - 1)), derive(a));
}

int power(int base, int exponent) {
  if (exponent == 1) return base;
  return reduce(base * power(base, exponent - 1));
}

int evaluate(struct term *term, int x) {
  if (term->kind == 'n') return term->value;
  if (term->kind == 'x') return x;
  if (term->kind == '+') return reduce(evaluate(term->left, x) + evaluate(term->right, x));
  if (term->kind == '*') return reduce(evaluate(term->left, x) * evaluate(term->right, x));
  if (term->kind == '-') return 1000003 - evaluate(term->left, x);
  return power(evaluate(term->left, x), term->value);
}

int size(struct term *term) {
  if (!term) return 0;
  return 1 + size(term->left) + size(term->right);
}

struct term *formula(int seed, int depth) {
  struct term *left;
  int choice;
  seed = mod(seed * 69621, 2147483647);
  choice = mod(seed / 16, 10);
  if (depth == 0 && choice < 7) return make('x', 0, 0, 0);
  if (depth == 0) return number(seed);
  left = formula(seed + 1, depth - 1);
  if (choice < 4) return sum(left, formula(seed / 3, depth - 1));
  if (choice < 8) return product(left, formula(seed / 5, depth - 1));
  if (choice < 9) return negation(left);
  return raised(left, 2 + mod(seed, 3));
}

int main() {
  struct term *term;
  int seed, order, x, hash;
  seed = hash = 1;
  while (seed <= 150) {
    term = formula(seed * 1234567, 5);
    order = 0;
    while (order < 4) {
      term = derive(term);
      x = 0;
      while (x < 150) {
        hash = reduce(hash * 17 + evaluate(term, x));
        x = x + 1;
      }
      order = order + 1;
    }
    if (mod(seed, 10) == 0) print_line(seed, size(term), hash);
    seed = seed + 1;
  }
  return 0;
}
