/* Opens random sites of a linked grid until its top meets its bottom, with a union-find forest,
   stressing short pointer chases and unpredictable branches. */

struct site {
  int is_open, weight, ticket;
  struct site *parent, *north, *south, *west, *east, *next;
};

struct grid {
  int side, seed;
  struct site *first, *top, *bottom;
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

struct site *new_site(struct site *north, struct site *west, struct site *next) {
  struct site *site;
  site = malloc(sizeof(struct site));
  site->north = north;
  site->west = west;
  site->south = site->east = 0;
  site->next = next;
  if (north) north->south = site;
  if (west) west->east = site;
  return site;
}

struct grid *new_grid(int side) {
  struct grid *grid;
  struct site *above, *row_start, *previous;
  int row, column;
  grid = malloc(sizeof(struct grid));
  grid->side = grid->seed = side;
  grid->top = new_site(0, 0, 0);
  grid->bottom = new_site(0, 0, 0);
  grid->first = row_start = 0;
  row = 0;
  while (row < side) {
    above = row_start;
    previous = 0;
    column = 0;
    while (column < side) {
      grid->first = previous = new_site(above, previous, grid->first);
      if (column == 0) row_start = previous;
      if (above) above = above->east;
      column = column + 1;
    }
    row = row + 1;
  }
  return grid;
}

struct site *find(struct site *site) {
  while (site->parent != site) {
    site->parent = site->parent->parent;
    site = site->parent;
  }
  return site;
}

int unite(struct site *a, struct site *b) {
  if (!b || !b->is_open) return 0;
  a = find(a);
  b = find(b);
  if (a == b) return 0;
  if (a->weight < b->weight) return unite(b, a);
  b->parent = a;
  a->weight = a->weight + b->weight;
  return 1;
}

int isolate(struct site *site, int is_open) {
  site->parent = site;
  site->weight = 1;
  return site->is_open = is_open;
}

int reset(struct grid *grid) {
  struct site *site;
  isolate(grid->top, 1);
  isolate(grid->bottom, 1);
  site = grid->first;
  while (site) {
    isolate(site, 0);
    grid->seed = mod(grid->seed * 39373, 2147483647);
    site->ticket = mod(grid->seed, 1000);
    site = site->next;
  }
  return 0;
}

int open_below(struct grid *grid, int level) {
  struct site *site;
  int merges;
  merges = 0;
  site = grid->first;
  while (site) {
    if (!site->is_open && site->ticket < level) {
      site->is_open = 1;
      if (!site->north) unite(site, grid->top);
      if (!site->south) unite(site, grid->bottom);
      merges = merges + unite(site, site->north) + unite(site, site->south);
      merges = merges + unite(site, site->west) + unite(site, site->east);
    }
    site = site->next;
  }
  return merges;
}

int main() {
  struct grid *grid;
  int side, trials, level, levels, merges;
  side = 8;
  while (side <= 128) {
    grid = new_grid(side);
    trials = levels = merges = 0;
    while (trials * side * side < 1200000) {
      reset(grid);
      level = 480;
      while (find(grid->top) != find(grid->bottom)) {
        level = level + 20;
        merges = merges + open_below(grid, level);
      }
      levels = levels + level;
      trials = trials + 1;
    }
    print_line(side, levels / trials, merges);
    side = side * 2;
  }
  return 0;
}
