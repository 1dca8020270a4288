/* Draws views of the Mandelbrot set and of a Julia set in fixed-point arithmetic, stressing
   multiplication and division by a power of two in a loop with two exits. */

struct view {
  int left, top, step, is_julia, real, imaginary;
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

int one() { return 268435456; }
int times(int a, int b) { return a * b / one(); }

int escape_time(int x, int y, int real, int imaginary, int limit) {
  int rounds, xx, yy;
  rounds = 0;
  xx = times(x, x);
  yy = times(y, y);
  while (rounds < limit && xx + yy <= 4 * one()) {
    y = 2 * times(x, y) + imaginary;
    x = xx - yy + real;
    xx = times(x, x);
    yy = times(y, y);
    rounds = rounds + 1;
  }
  return rounds;
}

int sample(struct view *view, int column, int row) {
  int x, y;
  x = view->left + column * view->step;
  y = view->top - 2 * row * view->step;
  if (view->is_julia) return escape_time(x, y, view->real, view->imaginary, 250);
  return escape_time(0, 0, x, y, 250);
}

int shade(int rounds) {
  if (rounds < 4) return ' ';
  if (rounds < 10) return '.';
  if (rounds < 25) return ':';
  if (rounds < 60) return '+';
  if (rounds < 200) return '*';
  return '#';
}

/* The mean over the square of samples that makes one character. */
int cell(struct view *view, int column, int row, int side) {
  int i, j, total;
  total = 0;
  i = 0;
  while (i < side) {
    j = 0;
    while (j < side) {
      total = total + sample(view, column * side + j, row * side + i);
      j = j + 1;
    }
    i = i + 1;
  }
  return total / (side * side);
}

int draw(struct view *view, int x, int y, int width) {
  int row, column, total, rounds;
  view->step = width / (64 * 19);
  view->left = x - width / 2;
  view->top = y + width / 4;
  total = 0;
  row = 0;
  while (row < 16) {
    column = 0;
    while (column < 64) {
      rounds = cell(view, column, row, 19);
      total = total + rounds;
      putchar(shade(rounds));
      column = column + 1;
    }
    putchar('|');
    putchar(10);
    row = row + 1;
  }
  return print_line(x, y, total);
}

int main() {
  struct view *view;
  view = malloc(sizeof(struct view));
  view->is_julia = 0;
  draw(view, -one() / 2, 0, 3 * one());
  draw(view, -one() * 745 / 1000, one() * 113 / 1000, one() / 40);
  view->is_julia = 1;
  view->real = -one() * 8 / 10;
  view->imaginary = one() * 156 / 1000;
  draw(view, 0, 0, 3 * one());
  return 0;
}
