/* Compresses a Markov source with LZW, keeping the dictionary in hash chains under a
   four-way directory, stressing hashing, short chain walks and the recycling of nodes. */

struct entry {
  int prefix, symbol, code;
  struct entry *next;
};

struct directory {
  struct directory *a, *b, *c, *d;
  struct entry *chain;
};

struct coder {
  struct directory *table;
  struct entry *spare;
  int next_code, width, limit, bits, checksum, resets;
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

struct random {
  int state;
};

struct random *new_random(int seed) {
  struct random *r;
  r = malloc(sizeof(struct random));
  r->state = seed;
  return r;
}

int below(struct random *r, int limit) {
  r->state = mod(r->state * 1103515245 + 12345, 2147483648);
  return r->state * limit / 2147483648;
}

struct directory *new_directory(int levels) {
  struct directory *t;
  if (levels < 0) return 0;
  t = malloc(sizeof(struct directory));
  t->chain = 0;
  t->a = new_directory(levels - 1);
  t->b = new_directory(levels - 1);
  t->c = new_directory(levels - 1);
  t->d = new_directory(levels - 1);
  return t;
}

struct directory *bucket(struct directory *t, int hash) {
  int digit;
  while (t->a) {
    digit = mod(hash, 4);
    if (digit == 0) t = t->a;
    else if (digit == 1) t = t->b;
    else if (digit == 2) t = t->c;
    else t = t->d;
    hash = hash / 4;
  }
  return t;
}

int clear(struct coder *c, struct directory *t) {
  struct entry *e;
  if (!t) return 0;
  while (t->chain) {
    e = t->chain;
    t->chain = e->next;
    e->next = c->spare;
    c->spare = e;
  }
  clear(c, t->a);
  clear(c, t->b);
  clear(c, t->c);
  return clear(c, t->d);
}

int reset(struct coder *c) {
  c->next_code = 32;
  c->width = 6;
  c->limit = 64;
  c->resets = c->resets + 1;
  return clear(c, c->table);
}

int emit(struct coder *c, int code) {
  c->bits = c->bits + c->width;
  c->checksum = mod(c->checksum * 4099 + code, 1000000009);
  return 0;
}

/* Takes one symbol and returns the code of the phrase now being matched. */
int feed(struct coder *c, int prefix, int symbol) {
  struct directory *slot;
  struct entry *e;
  slot = bucket(c->table, (prefix * 37 + symbol) * 40503 / 64);
  e = slot->chain;
  while (e && (e->prefix != prefix || e->symbol != symbol)) e = e->next;
  if (e) return e->code;
  emit(c, prefix);
  e = c->spare;
  if (e) c->spare = e->next;
  else e = malloc(sizeof(struct entry));
  e->prefix = prefix;
  e->symbol = symbol;
  e->code = c->next_code;
  e->next = slot->chain;
  slot->chain = e;
  c->next_code = c->next_code + 1;
  if (c->next_code == 4096) {
    reset(c);
  } else if (c->next_code == c->limit) {
    c->width = c->width + 1;
    c->limit = c->limit * 2;
  }
  return symbol;
}

int main() {
  struct random *r;
  struct coder *c;
  int spread, i, symbol, phrase;
  r = new_random(1984);
  c = malloc(sizeof(struct coder));
  c->table = new_directory(5);
  c->spare = 0;
  spread = 2;
  while (spread <= 12) {
    c->bits = c->checksum = c->resets = 0;
    reset(c);
    symbol = phrase = i = 0;
    while (i < 450000) {
      symbol = mod(symbol * 5 + 3 + below(r, 1 + below(r, spread)), 32);
      phrase = feed(c, phrase, symbol);
      i = i + 1;
    }
    emit(c, phrase);
    print_field(c->bits / 8, ' ');
    print_field(c->resets, ' ');
    print_field(c->checksum, 10);
    spread = spread + 2;
  }
  return 0;
}
