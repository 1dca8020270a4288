// Twenty values live through a loop, across calls and divisions, shifting places each round.

int print(int n) {
  if (n < 0) putchar('-');
  if (n > 9) print(n / 10);
  if (n < -9) print(-(n / 10));
  n = n - n / 10 * 10;
  if (n < 0) n = -n;
  return putchar('0' + n);
}

int show(int n) {
  print(n);
  return putchar(10);
}

int mod(int a, int m) { return a - a / m * m; }

int main() {
  int a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, round, first;
  a = putchar(10); b = a + 1; c = b * 2; d = c - a; e = d * b; f = e + c; g = f / 3;
  h = g + a; i = h * 2; j = i - b; k = j + c; l = k / 2; m = l + d; n = m * 3;
  o = n - e; p = o + f; q = p / 5; r = q + g; s = r * 2; t = s - h;
  round = 0;
  while (round < 50) {
    first = a;
    a = b; b = c; c = mod(d * e + f, 1009); d = e; e = f; f = g + h / (round + 1); g = h;
    h = i; i = j; j = mod(k * l - m, 2003); k = l; l = m; m = n;
    if (a < j) { n = o; o = p; } else { n = p; p = o; }
    p = q; q = r; r = mod(s * t + p, 4001); s = t; t = first;
    round = round + 1;
  }
  show(a); show(b); show(c); show(d); show(e); show(f); show(g); show(h); show(i); show(j);
  show(k); show(l); show(m); show(n); show(o); show(p); show(q); show(r); show(s); show(t);
  return 0;
}
