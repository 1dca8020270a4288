/* Counts Langford pairings as exact covers with dancing links, stressing backtracking that
   unlinks and relinks doubly linked rings. */

struct cell {
  struct cell *left, *right, *up, *down, *column;
  int size;
};

struct tally {
  int solutions, steps;
};

int print_int(int n) {
  if (n < 0) {
    putchar('-');
    n = -n;
  }
  if (n > 9) print_int(n / 10);
  putchar('0' + n - n / 10 * 10);
  return 0;
}

int print_field(int n, int separator) {
  print_int(n);
  putchar(separator);
  return 0;
}

int mod(int a, int m) { return a - a / m * m; }

/* Makes a cell and puts it at the end of the ring that `row` starts, if any. */
struct cell *new_cell(struct cell *row) {
  struct cell *c;
  c = malloc(sizeof(struct cell));
  c->left = c->right = c->up = c->down = c->column = c;
  c->size = 0;
  if (row) {
    c->left = row->left;
    c->right = row;
    row->left->right = c;
    row->left = c;
  }
  return c;
}

struct cell *place(struct cell *head, struct cell *row, int number) {
  struct cell *c;
  while (number > 0) {
    head = head->right;
    number = number - 1;
  }
  c = new_cell(row);
  c->column = c->down = head;
  c->up = head->up;
  head->up->down = c;
  head->up = c;
  head->size = head->size + 1;
  return c;
}

int cover(struct cell *column) {
  struct cell *row, *c;
  column->left->right = column->right;
  column->right->left = column->left;
  row = column->down;
  while (row != column) {
    c = row->right;
    while (c != row) {
      c->up->down = c->down;
      c->down->up = c->up;
      c->column->size = c->column->size - 1;
      c = c->right;
    }
    row = row->down;
  }
  return 0;
}

int uncover(struct cell *column) {
  struct cell *row, *c;
  row = column->up;
  while (row != column) {
    c = row->left;
    while (c != row) {
      c->column->size = c->column->size + 1;
      c->up->down = c->down->up = c;
      c = c->left;
    }
    row = row->up;
  }
  column->left->right = column->right->left = column;
  return 0;
}

int solve(struct cell *head, struct tally *t) {
  struct cell *best, *row, *c;
  t->steps = t->steps + 1;
  if (head->right == head) return t->solutions = t->solutions + 1;
  best = c = head->right;
  while (c != head) {
    if (c->size < best->size) best = c;
    c = c->right;
  }
  cover(best);
  row = best->down;
  while (row != best) {
    c = row;
    while ((c = c->right) != row) cover(c->column);
    solve(head, t);
    while ((c = c->left) != row) uncover(c->column);
    row = row->down;
  }
  return uncover(best);
}

/* Mirror images are left out by keeping the pair of ones in the left half. */
struct cell *problem(int n) {
  struct cell *head, *row;
  int value, slot;
  head = new_cell(0);
  slot = 0;
  while ((slot = slot + 1) <= 3 * n) new_cell(head);
  value = 1;
  while (value <= n) {
    slot = 1;
    while (slot + value + 1 <= 2 * n && (value > 1 || slot < n)) {
      row = place(head, 0, value);
      place(head, row, n + slot);
      place(head, row, n + slot + value + 1);
      slot = slot + 1;
    }
    value = value + 1;
  }
  return head;
}

int main() {
  struct tally *t;
  int n, round;
  t = malloc(sizeof(struct tally));
  round = 0;
  while (round < 7) {
    n = 3 + round;
    while (n <= 11) {
      t->solutions = t->steps = 0;
      solve(problem(n), t);
      print_field(n, ' ');
      print_field(t->solutions, ' ');
      print_field(t->steps, 10);
      n = n + 1;
    }
    round = round + 1;
  }
  return 0;
}
