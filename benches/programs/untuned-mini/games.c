/* Solves noughts and crosses with the board in nine arguments, and plays out the towers of Hanoi
   and Takeuchi's function, stressing calls with many arguments and recursion with little work. */

struct count {
  int nodes;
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

int max(int a, int b) {
  if (a > b) return a;
  return b;
}

int has_lost(int a, int b, int c, int d, int e, int f, int g, int h, int i) {
  return a + b + c == -3 || d + e + f == -3 || g + h + i == -3 || a + d + g == -3 ||
         b + e + h == -3 || c + f + i == -3 || a + e + i == -3 || c + e + g == -3;
}

/* The value for the player to move, whose marks are 1. */
int value(struct count *count, int a, int b, int c, int d, int e, int f, int g, int h, int i) {
  int best;
  count->nodes = count->nodes + 1;
  if (has_lost(a, b, c, d, e, f, g, h, i)) return -1;
  best = -2;
  if (!a) best = max(best, -value(count, -1, -b, -c, -d, -e, -f, -g, -h, -i));
  if (!b) best = max(best, -value(count, -a, -1, -c, -d, -e, -f, -g, -h, -i));
  if (!c) best = max(best, -value(count, -a, -b, -1, -d, -e, -f, -g, -h, -i));
  if (!d) best = max(best, -value(count, -a, -b, -c, -1, -e, -f, -g, -h, -i));
  if (!e) best = max(best, -value(count, -a, -b, -c, -d, -1, -f, -g, -h, -i));
  if (!f) best = max(best, -value(count, -a, -b, -c, -d, -e, -1, -g, -h, -i));
  if (!g) best = max(best, -value(count, -a, -b, -c, -d, -e, -f, -1, -h, -i));
  if (!h) best = max(best, -value(count, -a, -b, -c, -d, -e, -f, -g, -1, -i));
  if (!i) best = max(best, -value(count, -a, -b, -c, -d, -e, -f, -g, -h, -1));
  if (best == -2) return 0;
  return best;
}

int square(int board, int weight) { return mod(board / weight + 1, 3) - 1; }

int value_of(struct count *count, int board) {
  return value(count, square(board, 1), square(board, 3), square(board, 9), square(board, 27),
               square(board, 81), square(board, 243), square(board, 729), square(board, 2187),
               square(board, 6561));
}

/* The work of moving the disks, if a disk weighs its number and the pegs stand in a row. */
int hanoi(int disks, int from, int to, int spare) {
  if (disks == 0) return 0;
  return hanoi(disks - 1, from, spare, to) + disks * max(from - to, to - from) +
         hanoi(disks - 1, spare, to, from);
}

int takeuchi(int x, int y, int z) {
  if (y >= x) return z;
  return takeuchi(takeuchi(x - 1, y, z), takeuchi(y - 1, z, x), takeuchi(z - 1, x, y));
}

int main() {
  struct count *count;
  int board, total, n;
  count = malloc(sizeof(struct count));
  count->nodes = 0;
  board = total = 0;
  while (board < 19683) {
    total = total + value_of(count, board);
    board = board + 1;
    if (mod(board, 6561) == 0) print_line(board, total, count->nodes);
  }
  n = 16;
  while (n <= 23) {
    print_line(n, hanoi(n, 0, 1 + mod(n, 2), 2 - mod(n, 2)), takeuchi(n + 5, n - 4, n - 13));
    n = n + 1;
  }
  return 0;
}
