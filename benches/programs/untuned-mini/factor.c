/* Factors numbers by trial division, the Miller-Rabin test and Pollard's rho method, stressing
   division by variables, Euclid's algorithm and recursive exponentiation. */

struct tally {
  int primes, factors, largest;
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

int gcd(int a, int b) {
  if (b == 0) return a;
  return gcd(b, mod(a, b));
}

int distance(int a, int b) {
  if (a < b) return b - a;
  return a - b;
}

/* For a modulus below 2^40: the multiplier goes in two halves. */
int multiply(int a, int b, int m) {
  return mod(mod(a * (b / 1048576), m) * 1048576 + a * mod(b, 1048576), m);
}

int power(int base, int exponent, int m) {
  int half;
  if (exponent == 0) return 1;
  half = power(multiply(base, base, m), exponent / 2, m);
  if (mod(exponent, 2)) return multiply(base, half, m);
  return half;
}

int passes(int n, int witness) {
  int odd, x;
  odd = n - 1;
  while (mod(odd, 2) == 0) odd = odd / 2;
  x = power(witness, odd, n);
  if (x == 1) return 1;
  while (odd < n - 1) {
    if (x == n - 1) return 1;
    x = multiply(x, x, n);
    odd = odd * 2;
  }
  return 0;
}

int is_prime(int n) {
  return passes(n, 2) && passes(n, 3) && passes(n, 5) && passes(n, 7) && passes(n, 11);
}

int rho(int n, int increment) {
  int slow, fast, divisor;
  slow = fast = 2;
  divisor = 1;
  while (divisor == 1) {
    slow = mod(multiply(slow, slow, n) + increment, n);
    fast = mod(multiply(fast, fast, n) + increment, n);
    fast = mod(multiply(fast, fast, n) + increment, n);
    divisor = gcd(n, distance(slow, fast));
  }
  if (divisor == n) return rho(n, increment + 1);
  return divisor;
}

int record(struct tally *tally, int prime) {
  tally->factors = tally->factors + 1;
  if (prime > tally->largest) tally->largest = prime;
  return 1;
}

int split(struct tally *tally, int n) {
  int divisor;
  if (n == 1) return 0;
  if (is_prime(n)) return record(tally, n);
  divisor = rho(n, 1);
  return split(tally, divisor) + split(tally, n / divisor);
}

int factor(struct tally *tally, int n) {
  int divisor, count;
  count = 0;
  divisor = 2;
  while (divisor < 200) {
    while (mod(n, divisor) == 0) {
      count = count + record(tally, divisor);
      n = n / divisor;
    }
    divisor = divisor + 1 + (divisor > 2);
  }
  return count + split(tally, n);
}

int main() {
  struct tally *tally;
  int start, n;
  tally = malloc(sizeof(struct tally));
  start = 1000000;
  while (start <= 1000000000000) {
    tally->primes = tally->factors = tally->largest = 0;
    n = start;
    while (n < start + 9000) {
      if (factor(tally, n) == 1) tally->primes = tally->primes + 1;
      n = n + 1;
    }
    print_line(tally->primes, tally->factors, tally->largest);
    start = start * 10;
  }
  return 0;
}
