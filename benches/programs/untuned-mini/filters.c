/* Passes a noisy signal through a chain of recursive filters and a median, and integrates the
   Lorenz system, in fixed point, stressing loops that carry many values from round to round. */

struct section {
  int b0, b1, b2, a1, a2, in1, in2, out1, out2;
  struct section *next;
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

int min(int a, int b) {
  if (a < b) return a;
  return b;
}

int max(int a, int b) {
  if (a < b) return b;
  return a;
}

int magnitude(int n) {
  if (n < 0) return -n;
  return n;
}

int median(int a, int b, int c) { return max(min(a, b), min(max(a, b), c)); }

struct section *low_pass(int a1, int a2, struct section *next) {
  struct section *section;
  section = malloc(sizeof(struct section));
  section->b0 = section->b2 = (16384 + a1 + a2) / 4;
  section->b1 = 2 * section->b0;
  section->a1 = a1;
  section->a2 = a2;
  section->in1 = section->in2 = section->out1 = section->out2 = 0;
  section->next = next;
  return section;
}

int filter(struct section *s, int in) {
  int out;
  if (!s) return in;
  out = (s->b0 * in + s->b1 * s->in1 + s->b2 * s->in2 - s->a1 * s->out1 - s->a2 * s->out2) / 16384;
  s->in2 = s->in1;
  s->in1 = in;
  s->out2 = s->out1;
  s->out1 = out;
  return filter(s->next, out);
}

int listen(struct section *chain, int seed, int samples) {
  int t0, t1, t2, t3, t4, t5, t6, t7, sine, cosine, smooth, previous, peak, crossings, energy;
  t0 = t1 = t2 = t3 = t4 = t5 = t6 = t7 = 0;
  sine = previous = peak = crossings = energy = 0;
  cosine = 20000;
  while (samples > 0) {
    seed = mod(seed * 1103515245 + 12345, 2147483648);
    sine = sine + cosine / 20;
    cosine = cosine - sine / 20;
    t7 = t6; t6 = t5; t5 = t4; t4 = t3; t3 = t2; t2 = t1; t1 = t0;
    t0 = sine + seed / 65536 - 16384;
    smooth = (t0 + t7 + 3 * (t1 + t6) + 5 * (t2 + t5) + 7 * (t3 + t4)) / 32;
    smooth = filter(chain, median(smooth, t3, t4));
    if ((smooth < 0) != (previous < 0)) crossings = crossings + 1;
    peak = max(peak, magnitude(smooth));
    energy = energy + smooth * smooth / 1000;
    previous = smooth;
    samples = samples - 1;
  }
  return print_line(crossings, peak, energy);
}

/* Follows two orbits that start a hair apart, with the scale 2^20. */
int lorenz(int rho, int steps) {
  int x, y, z, u, v, w, dx, dy, du, dv, apart, turns;
  x = y = z = u = v = 1048576;
  w = z + 1000;
  apart = turns = 0;
  while (steps > 0) {
    dx = 10 * (y - x);
    dy = x * (rho * 1048576 - z) / 1048576 - y;
    z = z + (x * y / 1048576 - 8 * z / 3) / 500;
    du = 10 * (v - u);
    dv = u * (rho * 1048576 - w) / 1048576 - v;
    w = w + (u * v / 1048576 - 8 * w / 3) / 500;
    turns = turns + (x < 0 && x + dx / 500 >= 0);
    x = x + dx / 500;
    y = y + dy / 500;
    u = u + du / 500;
    v = v + dv / 500;
    apart = max(apart, magnitude(x - u) + magnitude(y - v) + magnitude(z - w));
    steps = steps - 1;
  }
  return print_line(rho, turns, apart);
}

int main() {
  struct section *chain;
  int round;
  chain = 0;
  round = 1;
  while (round <= 6) {
    chain = low_pass(-26000 - 300 * round, 11000 + 350 * round, chain);
    listen(chain, round, 1500000);
    lorenz(22 + 2 * round, 2000000);
    round = round + 1;
  }
  return 0;
}
