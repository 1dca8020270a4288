/* Multiplies sparse and dense power series held in linked lists, modulo a prime, stressing list
   walks with read-modify-write of fields and division by a large constant. */

struct term {
  int degree, coefficient;
  struct term *next;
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

int reduce(int n) { return mod(n, 1000000007); }

struct term *cons(int degree, int coefficient, struct term *next) {
  struct term *term;
  term = malloc(sizeof(struct term));
  term->degree = degree;
  term->coefficient = coefficient;
  term->next = next;
  return term;
}

/* Adds factor * other, up to the limit, into the list that follows head. */
int add_multiple(struct term *head, struct term *factor, struct term *other, int limit) {
  int degree;
  while (other && other->degree + factor->degree <= limit) {
    degree = other->degree + factor->degree;
    while (head->next && head->next->degree <= degree) head = head->next;
    if (head->degree < degree) {
      head->next = cons(degree, 0, head->next);
      head = head->next;
    }
    head->coefficient = reduce(head->coefficient + factor->coefficient * other->coefficient);
    other = other->next;
  }
  return 0;
}

struct term *multiply(struct term *a, struct term *b, int limit) {
  struct term *head, *start;
  start = head = cons(-1, 0, 0);
  while (a) {
    while (start->next && start->next->degree < a->degree) start = start->next;
    add_multiple(start, a, b, limit);
    a = a->next;
  }
  return head->next;
}

struct term *power(struct term *base, int exponent, int limit) {
  struct term *half;
  if (exponent == 1) return base;
  if (mod(exponent, 2)) return multiply(base, power(base, exponent - 1, limit), limit);
  half = power(base, exponent / 2, limit);
  return multiply(half, half, limit);
}

/* The series with a term at each polygonal number from the nth on. */
struct term *polygonal(int sides, int n, int limit) {
  int degree;
  degree = ((sides - 2) * n * n - (sides - 4) * n) / 2;
  if (degree > limit) return 0;
  return cons(degree, 1, polygonal(sides, n + 1, limit));
}

int length(struct term *series) {
  if (!series) return 0;
  return 1 + length(series->next);
}

int raise(int x, int exponent) {
  int result;
  result = 1;
  while (exponent > 0) {
    if (mod(exponent, 2) == 1) result = reduce(result * x);
    x = reduce(x * x);
    exponent = exponent / 2;
  }
  return result;
}

int evaluate(struct term *series, int x) {
  int total;
  total = 0;
  while (series) {
    total = reduce(total + series->coefficient * raise(x, series->degree));
    series = series->next;
  }
  return total;
}

int main() {
  struct term *series;
  int sides, limit;
  limit = 3600;
  sides = 3;
  while (sides <= 12) {
    /* Counts the ways to write each number as a sum of polygonal numbers. */
    series = power(polygonal(sides, 0, limit), sides + 3, limit);
    print_line(sides, length(series), evaluate(series, 3));
    sides = sides + 1;
  }
  return 0;
}
